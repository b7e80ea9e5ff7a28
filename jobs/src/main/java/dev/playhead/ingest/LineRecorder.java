package dev.playhead.ingest;

import static java.util.Objects.requireNonNull;

import dev.playhead.log.LineSink;
import dev.playhead.trace.BadLine;
import dev.playhead.trace.Cancellation;
import dev.playhead.trace.Event;
import dev.playhead.trace.EventBuilder;
import dev.playhead.trace.HttpRequest;
import dev.playhead.trace.LineOutcome;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Reject;
import dev.playhead.trace.Skip;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** Passes lines on as events, requests and rejects, and tallies them. */
final class LineRecorder implements LineSink {
  private static final long CLOCK_JUMP_MICROS = 60 * Micros.PER_SECOND;

  final LineTally tally;
  private final String name;
  private final String format;
  private final long knownLines;
  private final StrayTimes strays;
  private final Consumer<Event> events;
  private final Consumer<HttpRequest> requests;
  private final Consumer<Reject> rejects;
  private final UnaryOperator<String> hasher;
  private long lastMicros;

  LineRecorder(
      InputSource source,
      long knownLines,
      StrayTimes strays,
      LineTally tally,
      Consumer<Event> events,
      Consumer<HttpRequest> requests,
      Consumer<Reject> rejects,
      UnaryOperator<String> hasher) {
    name = source.name();
    format = requireNonNull(source.format());
    this.knownLines = knownLines;
    this.strays = strays;
    this.tally = tally;
    this.events = events;
    this.requests = requests;
    this.rejects = rejects;
    this.hasher = hasher;
  }

  @Override
  public Demand begin(long line, int checksum) {
    Cancellation.check();
    tally.digest.add(line, checksum);
    if (line > knownLines) {
      return Demand.PARSE;
    }
    accept(line, Skip.INGESTED_BEFORE);
    return Demand.PASS;
  }

  @Override
  public void accept(long line, LineOutcome outcome) {
    if ((outcome instanceof EventBuilder event && strays.contains(event.timeMicros()))
        || (outcome instanceof HttpRequest request && strays.contains(request.timeMicros()))) {
      accept(line, new BadLine(StrayTimes.REASON));
    } else if (outcome instanceof EventBuilder event) {
      count(event.timeMicros());
      events.accept(event.toEvent(format, tally.input, line, hasher));
    } else if (outcome instanceof HttpRequest request) {
      count(request.timeMicros());
      requests.accept(request.at(format, tally.input, line, hasher));
    } else if (outcome instanceof BadLine bad) {
      rejects.accept(tally.reject(name, line, bad));
    } else {
      tally.skipped.merge((Skip) outcome, 1L, Long::sum);
    }
  }

  private void count(long timeMicros) {
    tally.events++;
    tally.months.addTo(StrayTimes.month(timeMicros), 1);
    tally.clockJumps += lastMicros - timeMicros > CLOCK_JUMP_MICROS ? 1 : 0;
    lastMicros = timeMicros;
  }

  @Override
  public void damaged(String reason) {
    tally.problem = reason + ": whatever followed is lost";
  }
}
