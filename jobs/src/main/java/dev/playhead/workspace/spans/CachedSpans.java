package dev.playhead.workspace.spans;

import dev.playhead.context.CodeDigest;
import dev.playhead.context.Context;
import dev.playhead.replay.requests.Span;
import dev.playhead.table.Tables;
import dev.playhead.tasks.BroadcastValue;
import dev.playhead.tasks.Producer;
import dev.playhead.trace.CatalogueEntry;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Play;
import dev.playhead.trace.Request;
import dev.playhead.trace.Rules;
import dev.playhead.trace.VideoFacts;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.Manifest;
import dev.playhead.workspace.TimeSteps;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * A workspace's plays and requests as the sorted spans of each cache. The caller holds its lock.
 */
public final class CachedSpans {
  private final Manifest manifest;
  private final Location folder;
  private final SortedSpans spans;

  /** Sorts them unless the latest command did. {@code videos} is empty for all. */
  public CachedSpans(
      Context context, Workspace workspace, CacheAssignment caches, Set<String> videos)
      throws IOException {
    manifest = workspace.manifest();
    Location all = workspace.cache(manifest.revision()).child("spans");
    folder =
        all.child(
            Long.toHexString(Digests.of(CodeDigest.ofPlayhead() + caches + new TreeSet<>(videos))));
    Optional<SortedSpans> found = SortedSpans.find(folder);
    if (found.isPresent()) {
      spans = found.get();
      return;
    }
    // Only the latest are kept, as they are about the size of the plays.
    all.delete();
    JavaSparkContext spark = context.begin("Sorting plays by time");
    Totals totals = manifest.totals();
    spans =
        SortedSpans.write(
            spark,
            folder,
            sources(spark, workspace, caches, videos),
            totals.plays() + totals.loggedRequests(),
            TimeSteps.over(totals));
  }

  public static CachedSpans ofOneCache(Context context, Workspace workspace) throws IOException {
    return new CachedSpans(context, workspace, new CacheAssignment.OneCache(), Set.of());
  }

  /** One for each cache, largest first. */
  public List<TraceFiles> traces() {
    return spans.caches().stream().map(cache -> new TraceFiles(folder, cache, manifest)).toList();
  }

  /** About when that share of the requests has started. */
  public long timeAt(double share) {
    return spans.timeAt(share, TimeSteps.over(manifest.totals()));
  }

  private static List<Producer<SpanRow>> sources(
      JavaSparkContext spark, Workspace workspace, CacheAssignment caches, Set<String> videos)
      throws IOException {
    Rules rules = workspace.manifest().rules();
    BroadcastValue<Map<String, Long>> blockBytes =
        new BroadcastValue<>(
            spark,
            workspace.read(Tables.CATALOGUE).stream()
                .filter(entry -> !Double.isNaN(entry.bitrate()))
                .collect(
                    Collectors.toMap(
                        CatalogueEntry::video,
                        entry -> rules.bytes(entry.facts(), rules.blockSeconds()))));
    BroadcastValue<Ladders> ladders =
        new BroadcastValue<>(
            spark, new Ladders(workspace.read(Tables.RENDITIONS), rules.blockSeconds()));
    long usualBytes = rules.bytes(VideoFacts.unknown(""), rules.blockSeconds());
    Producer.Expansion<Play, SpanRow> ofPlay =
        (play, rows) -> {
          if (!play.rebuilt() && (videos.isEmpty() || videos.contains(play.video()))) {
            long[] order = play.sessionOrder();
            Span.of(
                    play,
                    rules.blockSeconds(),
                    blockBytes.value().getOrDefault(play.video(), usualBytes))
                .forEach(
                    span ->
                        caches.assign(
                            span,
                            play.server(),
                            cache -> rows.accept(SpanRow.of(cache, span, order[0], order[1]))));
          }
        };
    Producer.Expansion<Request, SpanRow> ofRequest =
        (request, rows) -> {
          if (videos.isEmpty() || videos.contains(request.video())) {
            Span span = Span.of(request, ladders.value().track(request));
            caches.assign(
                span,
                request.server(),
                cache -> rows.accept(SpanRow.of(cache, span, request.input(), request.line())));
          }
        };
    return Stream.concat(
            workspace.rows(Tables.PLAYS).stream().map(part -> part.expand(ofPlay)),
            workspace.rows(Tables.REQUESTS).stream().map(part -> part.expand(ofRequest)))
        .toList();
  }
}
