package dev.playhead.ingest;

import dev.playhead.table.Tables;
import dev.playhead.trace.Reject;
import dev.playhead.workspace.Erasures;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.TaskOutput;
import dev.playhead.workspace.events.StagedEvents;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.apache.commons.io.function.IOConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What every task that parses does with its lines. It stages the events and requests, and writes
 * the rejects. {@code servers} has those that the user stated, by the names of their files.
 */
record ParseTask(
    ViewerKey key,
    Location staging,
    StrayTimes strays,
    Map<String, String> servers,
    Erasures erased)
    implements Serializable {
  /** The tallies come in the order in which the lines were read. */
  record Report(
      StagedEvents events,
      List<LineTally> tallies,
      List<TaskOutput.Written> rejects,
      @Nullable StagedRequests requests)
      implements Serializable {}

  /** Gives the sink for some lines of an input. */
  @FunctionalInterface
  interface Recorders {
    LineRecorder open(InputSource source, int input, LogPiece.Known known);
  }

  Report run(IOConsumer<Recorders> reader) throws IOException {
    try (TaskOutput output = new TaskOutput(staging)) {
      StagedRequests.Writer requests = new StagedRequests.Writer(staging);
      Consumer<Reject> rejects = output.to(Tables.REJECTS);
      UnaryOperator<String> hasher = key.hasher();
      Erasures.Check forgotten = erased.new Check(hasher);
      List<LineTally> tallies = new ArrayList<>();
      StagedEvents staged =
          StagedEvents.write(
              staging,
              events ->
                  reader.accept(
                      (source, input, known) -> {
                        LineTally tally = new LineTally(input);
                        tallies.add(tally);
                        return new LineRecorder(
                            source,
                            known,
                            servers.get(source.name()),
                            strays,
                            forgotten,
                            tally,
                            events,
                            requests,
                            rejects,
                            hasher);
                      }));
      return new Report(staged, tallies, output.finish(), requests.finish());
    }
  }
}
