package dev.playhead.ingest;

import dev.playhead.media.RequestNamer;
import dev.playhead.media.SharedNames;
import dev.playhead.media.UrlLayout;
import dev.playhead.media.manifest.Manifests;
import dev.playhead.table.Tables;
import dev.playhead.trace.BadLine;
import dev.playhead.trace.HttpRequest;
import dev.playhead.trace.Reject;
import dev.playhead.trace.Skip;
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
    List<UrlLayout> layouts,
    Manifests manifests,
    String cacheKey,
    ViewerKey key,
    List<String> files,
    int firstInput,
    Location staging)
    implements Serializable {
  /** The tallies take back the requests that turned out not to be for media, or absurd. */
  record Report(ParseTask.Report lines, UrlCounts counts) implements Serializable {}

  Report run(StagedRequests requests) throws IOException {
    RequestNamer namer =
        new RequestNamer(layouts, SharedNames.NONE, manifests, cacheKey, key.hasher());
    UrlCounts counts = new UrlCounts(layouts.size());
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
                        try {
                          RequestNamer.Named named = namer.name(request);
                          if (named != null) {
                            counts.add(request, named);
                            events.accept(named.event());
                          } else {
                            takeBack(request, tallies).skipped.merge(Skip.NOT_MEDIA, 1L, Long::sum);
                          }
                        } catch (BadLine bad) {
                          Reject reject =
                              new Reject(
                                  files.get(request.input() - firstInput),
                                  request.line(),
                                  bad.reason());
                          takeBack(request, tallies).reject(reject);
                          rejects.accept(reject);
                        }
                      }));
      return new Report(
          new ParseTask.Report(staged, List.copyOf(tallies.values()), output.finish(), null),
          counts);
    }
  }

  private static LineTally takeBack(HttpRequest request, Map<Integer, LineTally> tallies) {
    LineTally tally = tallies.computeIfAbsent(request.input(), LineTally::new);
    tally.events--;
    return tally;
  }
}
