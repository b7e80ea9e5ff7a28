package dev.playhead.workspace.spans;

import dev.playhead.replay.requests.Span;
import dev.playhead.table.Tables;
import dev.playhead.tasks.BroadcastValue;
import dev.playhead.tasks.Producer;
import dev.playhead.trace.CatalogueEntry;
import dev.playhead.trace.Period;
import dev.playhead.trace.Play;
import dev.playhead.trace.Request;
import dev.playhead.trace.Rules;
import dev.playhead.trace.VideoFacts;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;

/** Reads a workspace's plays and logged requests as spans. */
final class SpanSources {
  private SpanSources() {}

  /** {@code videos} is empty for all. */
  static List<Producer<SpanRow>> of(
      JavaSparkContext spark,
      Workspace workspace,
      CacheAssignment caches,
      Set<String> videos,
      Period period,
      Keying keying)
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
                .flatMap(span -> span.within(period).stream())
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
          if (period.contains(request.timeMicros())
              && (videos.isEmpty() || videos.contains(request.video()))) {
            Span span = keying.span(request, ladders.value().track(request));
            caches.assign(
                span,
                request.server(),
                cache ->
                    rows.accept(
                        new SpanRow(
                            cache, span, request.input(), request.line(), request.cacheHit())));
          }
        };
    return Stream.concat(
            workspace.rows(Tables.PLAYS).stream().map(part -> part.expand(ofPlay)),
            workspace.rows(Tables.REQUESTS).stream().map(part -> part.expand(ofRequest)))
        .toList();
  }
}
