package dev.playhead.ingest;

import dev.playhead.log.ReadOptions;
import dev.playhead.media.Renames;
import dev.playhead.media.RequestNamer;
import dev.playhead.media.UrlLayout;
import dev.playhead.media.audit.TrailWriter;
import dev.playhead.media.manifest.Manifests;
import dev.playhead.objects.KeyAudit;
import dev.playhead.table.Tables;
import dev.playhead.trace.BadLine;
import dev.playhead.trace.HttpRequest;
import dev.playhead.trace.LineOutcome;
import dev.playhead.trace.Reject;
import dev.playhead.trace.RequestForm;
import dev.playhead.trace.Skip;
import dev.playhead.workspace.LearnedUrls;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.TaskOutput;
import dev.playhead.workspace.events.StagedEvents;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Turns some chunks of staged requests into events. {@code files} has the name of each input, from
 * {@code firstInput} on, and {@code servers} the server of some. Unless {@code timed}, the user has
 * stated the length of segments. The trails for the audit go into that many {@code lots}.
 */
record NamingTask(
    LearnedUrls urls,
    @Nullable Earlier earlier,
    KeyAudit.Verdict verdict,
    Manifests manifests,
    ReadOptions reading,
    ViewerKey key,
    List<String> files,
    Map<Integer, String> servers,
    int firstInput,
    boolean timed,
    int lots,
    Location staging)
    implements Serializable {
  /**
   * The tallies take back the requests that turned out not to be for media, filtered out or absurd.
   */
  record Report(ParseTask.Report lines, UrlCounts counts, Renames renames, Location trails)
      implements Serializable {}

  /**
   * How the stored requests were read, where this ingest reads otherwise. Without layouts, by other
   * manifests.
   */
  record Earlier(@Nullable List<UrlLayout> layouts) implements Serializable {}

  Report run(List<RequestChunk> chunks) throws IOException {
    Renames renames = new Renames();
    RequestEvents namer =
        new RequestEvents(
            urls,
            verdict,
            manifests,
            reading,
            key.hasher(),
            new TrailWriter(urls.layouts(), !timed, reading.advertisements(), lots),
            comparer(renames));
    Map<Integer, LineTally> tallies = new TreeMap<>();
    try (TaskOutput output = new TaskOutput(staging)) {
      Consumer<Reject> rejects = output.to(Tables.REJECTS);
      StagedEvents staged =
          StagedEvents.fill(
              staging,
              events ->
                  RequestChunk.read(
                      chunks,
                      this::placed,
                      request -> {
                        LineOutcome dropped = namer.name(request, events);
                        if (dropped instanceof Skip skip) {
                          takeBack(request, tallies).skipped.merge(skip, 1L, Long::sum);
                        } else if (dropped instanceof BadLine bad) {
                          rejects.accept(
                              takeBack(request, tallies)
                                  .reject(
                                      files.get(request.form().input() - firstInput),
                                      request.line(),
                                      bad));
                        }
                      }));
      tallies.values().forEach(tally -> tally.assumptions.addAll(namer.assumptions));
      return new Report(
          new ParseTask.Report(staged, List.copyOf(tallies.values()), output.finish(), null),
          namer.counts,
          renames,
          TitleAudits.stage(namer.trails, staging));
    }
  }

  private Consumer<RequestNamer.Named> comparer(Renames renames) {
    if (earlier == null || earlier.layouts() == null) {
      return earlier == null ? named -> {} : named -> renames.add(named, null);
    }
    RequestNamer before =
        new RequestNamer(
            earlier.layouts(),
            urls.sharedNames(),
            manifests,
            urls.cacheKey(),
            verdict,
            UnaryOperator.identity());
    return named -> {
      try {
        renames.add(named, before.name(named.request()).event());
      } catch (BadLine e) {
        // Then none like it was stored.
      }
    };
  }

  private RequestForm placed(RequestForm form) {
    String server = form.server() == null ? servers.get(form.input()) : null;
    return server == null ? form : form.servedBy(server);
  }

  private static LineTally takeBack(HttpRequest request, Map<Integer, LineTally> tallies) {
    LineTally tally = tallies.computeIfAbsent(request.form().input(), LineTally::new);
    tally.events--;
    return tally;
  }
}
