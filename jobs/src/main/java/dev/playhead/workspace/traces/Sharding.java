package dev.playhead.workspace.traces;

import dev.playhead.replay.requests.Span;
import dev.playhead.tasks.Shuffle;
import dev.playhead.trace.CatalogueEntry;
import dev.playhead.trace.Digests;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Deals a cache's spans to the shards of its compiler. A title stays whole, so that its blocks are
 * listed once, unless it is too large for one task.
 *
 * @param parts for each large video, into how many shards it is cut
 */
record Sharding(int shards, Map<String, Integer> parts) implements Serializable {
  /** A shard holds about a million spans, and a video may be twice that. */
  static Sharding of(long spans, int caches, List<CatalogueEntry> videos) {
    int shards = Math.max(1, Shuffle.partitions(spans) / caches);
    long each =
        Math.max(1, videos.stream().mapToLong(CatalogueEntry::requests).sum() / shards / caches);
    return new Sharding(
        shards,
        videos.stream()
            .filter(video -> video.requests() > 2 * each)
            .collect(
                Collectors.toMap(
                    CatalogueEntry::video,
                    video -> (int) Math.min(shards, video.requests() / each),
                    Math::max)));
  }

  /** A client's spans on a title stay together, since its streams are found from them. */
  int of(Span span) {
    Integer cut = parts.isEmpty() ? null : parts.get(span.video());
    int part =
        cut == null
            ? 0
            : Math.floorMod(
                Digests.mix(
                    span.session() == Span.NO_CLIENT && span.offset() == Span.NO_OFFSET
                        ? span.position()
                        : span.session()),
                cut);
    return Math.floorMod((Digests.mix(span.video().hashCode()) >> 1) + part, shards);
  }
}
