package dev.playhead.workspace.traces;

import dev.playhead.replay.requests.Span;
import dev.playhead.replay.requests.Track;
import dev.playhead.table.Tables;
import dev.playhead.tasks.BroadcastValue;
import dev.playhead.tasks.Producer;
import dev.playhead.trace.CatalogueEntry;
import dev.playhead.trace.Play;
import dev.playhead.trace.Request;
import dev.playhead.trace.Rules;
import dev.playhead.trace.VideoFacts;
import dev.playhead.workspace.Manifest;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaSparkContext;

/** Reads a workspace's plays and logged requests as spans. */
final class SpanSources {
  private SpanSources() {}

  /** The totals are those of the selection's period. */
  static Spans of(JavaSparkContext spark, Workspace workspace, Selection selection, Totals totals)
      throws IOException {
    Manifest manifest = workspace.manifest();
    Totals whole = manifest.totals();
    List<CatalogueEntry> catalogue = workspace.read(Tables.CATALOGUE);
    // Plays that were rebuilt from logged requests are not replayed.
    boolean hasPlays = whole.requests() > whole.loggedRequests();
    BroadcastValue<Selection> shared = new BroadcastValue<>(spark, selection);
    List<Producer<SpanRow>> sources = new ArrayList<>();
    if (hasPlays) {
      Producer.Expansion<Play, SpanRow> ofPlay = ofPlay(spark, shared, manifest.rules(), catalogue);
      workspace.rows(Tables.PLAYS).forEach(part -> sources.add(part.expand(ofPlay)));
    }
    BroadcastValue<Ladders> ladders =
        new BroadcastValue<>(
            spark, new Ladders(workspace.read(Tables.RENDITIONS), manifest.rules().blockSeconds()));
    for (Producer<Request> part :
        workspace.rowsWithout(
            Tables.REQUESTS,
            unusedColumns(selection),
            selection.objects().share() < 1 ? selection.objects() : null)) {
      sources.add(rows -> readRequests(part, shared.value(), ladders.value(), rows));
    }
    double share = selection.objects().share();
    long expected =
        share < 1
            ? (long) (share * totals.requests())
            : (hasPlays ? whole.plays() : 0) + whole.loggedRequests();
    return new Spans(
        sources, hasPlays, expected, selection.caches().expectedCaches(totals), catalogue);
  }

  private static Producer.Expansion<Play, SpanRow> ofPlay(
      JavaSparkContext spark,
      BroadcastValue<Selection> shared,
      Rules rules,
      List<CatalogueEntry> catalogue) {
    BroadcastValue<Map<String, Long>> blockBytes =
        new BroadcastValue<>(
            spark,
            catalogue.stream()
                .filter(entry -> !Double.isNaN(entry.bitrate()))
                .collect(
                    Collectors.toMap(
                        CatalogueEntry::video,
                        entry -> rules.bytes(entry.facts(), rules.blockSeconds()))));
    long usualBytes = rules.bytes(VideoFacts.unknown(""), rules.blockSeconds());
    return (play, rows) -> {
      Selection selection = shared.value();
      if (!play.rebuilt() && selection.has(play.video())) {
        long[] order = play.sessionOrder();
        Span.of(
                play,
                rules.blockSeconds(),
                blockBytes.value().getOrDefault(play.video(), usualBytes))
            .flatMap(span -> span.within(selection.period()).stream())
            .flatMap(selection.objects()::thin)
            .forEach(
                span ->
                    selection
                        .caches()
                        .assign(
                            span,
                            play.server(),
                            cache ->
                                rows.accept(new SpanRow(cache, span, order[0], order[1], null))));
      }
    };
  }

  private static void readRequests(
      Producer<Request> part, Selection selection, Ladders ladders, Consumer<SpanRow> rows)
      throws IOException {
    part.produce(
        request -> {
          if (selection.period().contains(request.timeMicros()) && selection.has(request.video())) {
            Track track = ladders.track(request);
            if (selection.objects().keeps(request, track)) {
              Span span = selection.keying().span(request, track);
              selection
                  .caches()
                  .assign(
                      span,
                      request.server(),
                      cache ->
                          rows.accept(
                              new SpanRow(
                                  cache,
                                  span,
                                  request.input(),
                                  request.line(),
                                  request.cacheHit())));
            }
          }
        });
  }

  private static Set<String> unusedColumns(Selection selection) {
    Set<String> unused = new HashSet<>(Set.of("object", "logged_key", "advised_key"));
    if (selection.objects().share() < 1) {
      unused.remove("object");
    }
    unused.remove(selection.keying().column());
    return unused;
  }
}
