package dev.playhead.ingest;

import static java.util.Objects.requireNonNull;

import dev.playhead.log.LineSink;
import dev.playhead.table.Tables;
import dev.playhead.tasks.Producer;
import dev.playhead.trace.BadLine;
import dev.playhead.trace.Event;
import dev.playhead.trace.EventBuilder;
import dev.playhead.trace.LineOutcome;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Reject;
import dev.playhead.trace.Skip;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.TaskOutput;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.apache.spark.util.CollectionAccumulator;

/**
 * Parses some pieces of files into events. It writes the rejects itself, and reports its tallies.
 */
record ParseTask(
    int number,
    List<LogPiece> pieces,
    ViewerKey key,
    Location attempts,
    CollectionAccumulator<Report> reports)
    implements Producer<Event> {
  private static final long CLOCK_JUMP_MICROS = 60 * Micros.PER_SECOND;

  /** A task that runs twice reports twice, with the same tallies. */
  record Report(int number, List<LineTally> tallies, List<TaskOutput.Written> files)
      implements Serializable {}

  @Override
  public void produce(Consumer<Event> events) throws IOException {
    try (TaskOutput output = new TaskOutput(attempts)) {
      Consumer<Reject> rejects = output.to(Tables.REJECTS);
      UnaryOperator<String> hasher = key.hasher();
      List<LineTally> tallies = new ArrayList<>();
      for (LogPiece piece : pieces) {
        Sink sink = new Sink(piece, events, rejects, hasher);
        piece.source().read(piece.part(), sink, sink.tally.assumptions::add);
        tallies.add(sink.tally);
      }
      reports.add(new Report(number, tallies, output.finish()));
    }
  }

  private static final class Sink implements LineSink {
    final LineTally tally;

    private final LogPiece piece;
    private final String format;
    private final Consumer<Event> events;
    private final Consumer<Reject> rejects;
    private final UnaryOperator<String> hasher;
    private long lastMicros;

    Sink(
        LogPiece piece,
        Consumer<Event> events,
        Consumer<Reject> rejects,
        UnaryOperator<String> hasher) {
      this.piece = piece;
      this.events = events;
      this.rejects = rejects;
      this.hasher = hasher;
      format = requireNonNull(piece.source().format());
      tally = new LineTally(piece.input());
    }

    @Override
    public Demand begin(long line, int checksum) {
      tally.digest.add(line, checksum);
      if (line > piece.knownLines()) {
        return Demand.PARSE;
      }
      accept(line, Skip.INGESTED_BEFORE);
      return Demand.PASS;
    }

    @Override
    public void accept(long line, LineOutcome outcome) {
      if (outcome instanceof EventBuilder draft) {
        tally.events++;
        tally.clockJumps += lastMicros - draft.timeMicros() > CLOCK_JUMP_MICROS ? 1 : 0;
        lastMicros = draft.timeMicros();
        events.accept(draft.toEvent(format, piece.input(), line, hasher));
      } else if (outcome instanceof BadLine bad) {
        Reject reject = new Reject(piece.source().location().toString(), line, bad.reason());
        tally.reject(reject);
        rejects.accept(reject);
      } else {
        tally.skipped.merge((Skip) outcome, 1L, Long::sum);
      }
    }

    @Override
    public void damaged(String reason) {
      tally.problem = reason + ": whatever followed is lost";
    }
  }
}
