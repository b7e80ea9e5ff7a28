package dev.playhead.ingest;

import dev.playhead.log.ReadOptions;
import dev.playhead.media.manifest.Manifests;
import dev.playhead.table.Tables;
import dev.playhead.trace.BadLine;
import dev.playhead.trace.HttpRequest;
import dev.playhead.trace.LineOutcome;
import dev.playhead.trace.Reject;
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

/**
 * Turns one task's staged requests into events. {@code files} has the name of each input, from
 * {@code firstInput} on.
 */
record NamingTask(
    LearnedUrls urls,
    Manifests manifests,
    ReadOptions reading,
    ViewerKey key,
    List<String> files,
    int firstInput,
    Location staging)
    implements Serializable {
  /**
   * The tallies take back the requests that turned out not to be for media, filtered out or absurd.
   */
  record Report(ParseTask.Report lines, UrlCounts counts) implements Serializable {}

  Report run(StagedRequests requests) throws IOException {
    RequestEvents namer = new RequestEvents(urls, manifests, reading, key.hasher());
    Map<Integer, LineTally> tallies = new TreeMap<>();
    try (TaskOutput output = new TaskOutput(staging)) {
      Consumer<Reject> rejects = output.to(Tables.REJECTS);
      StagedEvents staged =
          StagedEvents.write(
              staging,
              requests
                  .all()
                  .expand(
                      (request, events) -> {
                        LineOutcome dropped = namer.name(request, events);
                        if (dropped instanceof Skip skip) {
                          takeBack(request, tallies).skipped.merge(skip, 1L, Long::sum);
                        } else if (dropped instanceof BadLine bad) {
                          rejects.accept(
                              takeBack(request, tallies)
                                  .reject(
                                      files.get(request.input() - firstInput),
                                      request.line(),
                                      bad));
                        }
                      }));
      return new Report(
          new ParseTask.Report(staged, List.copyOf(tallies.values()), output.finish(), null),
          namer.counts);
    }
  }

  private static LineTally takeBack(HttpRequest request, Map<Integer, LineTally> tallies) {
    LineTally tally = tallies.computeIfAbsent(request.input(), LineTally::new);
    tally.events--;
    return tally;
  }
}
