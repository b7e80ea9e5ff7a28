package dev.playhead.ingest;

import static java.util.Objects.requireNonNull;

import dev.playhead.log.LineSink;
import dev.playhead.replay.cache.Demand;
import dev.playhead.trace.BadLine;
import dev.playhead.trace.Cancellation;
import dev.playhead.trace.Event;
import dev.playhead.trace.EventBuilder;
import dev.playhead.trace.HttpRequest;
import dev.playhead.trace.LineOutcome;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Reject;
import dev.playhead.trace.RequestForm;
import dev.playhead.trace.Skip;
import dev.playhead.workspace.Erasures;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Passes lines on as events, requests and rejects, and tallies them. */
final class LineRecorder implements LineSink {
  private static final long CLOCK_JUMP_MICROS = 60 * Micros.PER_SECOND;

  final LineTally tally;
  private final String name;
  private final String format;
  private final LogPiece.Known known;
  private final @Nullable String server;
  private final StrayTimes strays;
  private final Erasures.Check erased;
  private final Consumer<Event> events;
  private final StagedRequests.Writer requests;
  private final Consumer<Reject> rejects;
  private final UnaryOperator<String> hasher;
  private final UnaryOperator<RequestForm> stored;
  private long lastMicros;
  private int checksum;

  LineRecorder(
      InputSource source,
      LogPiece.Known known,
      @Nullable String server,
      StrayTimes strays,
      Erasures.Check erased,
      LineTally tally,
      Consumer<Event> events,
      StagedRequests.Writer requests,
      Consumer<Reject> rejects,
      UnaryOperator<String> hasher) {
    name = source.name();
    format = requireNonNull(source.format());
    this.known = known;
    this.server = server;
    tally.completes = known.completes();
    this.strays = strays;
    this.erased = erased;
    this.tally = tally;
    this.events = events;
    this.requests = requests;
    this.rejects = rejects;
    this.hasher = hasher;
    String formatName = format;
    stored =
        form ->
            (server == null ? form : form.servedBy(server))
                .describing(Devices::describe)
                .at(formatName, tally.input, hasher);
  }

  @Override
  public Demand begin(long line, int checksum) {
    Cancellation.check();
    tally.digest.add(line, checksum);
    this.checksum = checksum;
    if (line > known.lines() && line != known.halfLine()) {
      return Demand.PARSE;
    }
    accept(line, line > known.lines() ? Skip.HALF_WRITTEN : Skip.INGESTED_BEFORE);
    return Demand.PASS;
  }

  @Override
  public void accept(long line, LineOutcome outcome) {
    if (isErased(outcome)) {
      accept(line, Skip.FORGOTTEN);
    } else if (outcome instanceof HttpRequest request) {
      stage(line, request);
    } else if (outcome instanceof EventBuilder event && strays.contains(event.timeMicros())) {
      accept(line, new BadLine(StrayTimes.REASON));
    } else if (outcome instanceof EventBuilder event) {
      tally.events++;
      count(event.timeMicros());
      events.accept(
          (server == null ? event : event.server(server))
              .toEvent(format, tally.input, line, hasher));
    } else if (outcome instanceof BadLine bad) {
      rejects.accept(tally.reject(name, line, bad));
    } else {
      tally.skipped.merge((Skip) outcome, 1L, Long::sum);
    }
  }

  private boolean isErased(LineOutcome outcome) {
    if (outcome instanceof HttpRequest request) {
      RequestForm form = request.form();
      return erased.covers(request.timeMicros(), form.viewer(), form.address(), form.session())
          || (form.device() != null
              && erased.covers(request.timeMicros(), form.device(), null, null));
    }
    return outcome instanceof EventBuilder event
        && erased.covers(event.timeMicros(), event.viewer(), null, event.session());
  }

  /** It counts as an event until it is named. */
  private void stage(long line, HttpRequest request) {
    boolean media = request.form().purpose().mayBeMedia();
    if (strays.contains(request.timeMicros())) {
      accept(line, media ? new BadLine(StrayTimes.REASON) : request.form().purpose().skip());
      return;
    }
    tally.events++;
    if (media) {
      count(request.timeMicros());
    }
    // Health checks may be the same lines on all servers.
    if (media && server == null && request.form().server() == null && !request.form().robot()) {
      tally.unplaced.add(request.timeMicros(), checksum);
    }
    requests.add(request, line, stored);
  }

  private void count(long timeMicros) {
    tally.months.addTo(StrayTimes.month(timeMicros), 1);
    tally.clockJumps += lastMicros - timeMicros > CLOCK_JUMP_MICROS ? 1 : 0;
    lastMicros = timeMicros;
  }

  @Override
  public void unfinished() {
    tally.unfinished = true;
  }

  @Override
  public @Nullable String statedServer() {
    return server;
  }

  @Override
  public void damaged(String reason) {
    tally.problem = reason + ": whatever followed is lost";
  }
}
