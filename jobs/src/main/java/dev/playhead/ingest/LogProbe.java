package dev.playhead.ingest;

import dev.playhead.api.InputException;
import dev.playhead.log.Archives;
import dev.playhead.log.AssumptionSink;
import dev.playhead.log.FilePart;
import dev.playhead.log.Formats;
import dev.playhead.log.LineSink;
import dev.playhead.log.LogFile;
import dev.playhead.log.ReadOptions;
import dev.playhead.replay.cache.Demand;
import dev.playhead.trace.BadLine;
import dev.playhead.trace.Event;
import dev.playhead.trace.EventBuilder;
import dev.playhead.trace.HttpRequest;
import dev.playhead.trace.LineOutcome;
import dev.playhead.trace.Reject;
import dev.playhead.trace.Skip;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** A look at the start of a file: its format, its first rows and what they assume. */
final class LogProbe implements LineSink {
  private static final int TRIAL_LINES = 200;

  final List<Event> events = new ArrayList<>();
  final List<HttpRequest> requests = new ArrayList<>();
  final List<Reject> rejects = new ArrayList<>();
  final Set<String> assumptions = new LinkedHashSet<>();
  final List<String> traits;
  final LogSource source;

  private final LineDigest digest = new LineDigest();
  private final String name;
  private final String format;
  private final int lines;
  private long headDigest;
  private boolean reliesOnOrder;

  /** Reads as far as the first record, with the first of the options that suit the file. */
  static LogSource identify(RawLog log, List<ReadOptions> choices) throws IOException {
    LogFile file = log.open(choices.get(0));
    for (ReadOptions options : choices.size() > 1 ? choices : List.<ReadOptions>of()) {
      try {
        LogProbe probe = new LogProbe(log, file, options, TRIAL_LINES);
        if (probe.events.size() + probe.requests.size() > probe.rejects.size()) {
          return probe.source;
        }
      } catch (InputException e) {
        // If no choice suits, the first one's complaint stands.
      }
    }
    return new LogProbe(log, file, choices.get(0), 0).source;
  }

  /** Reads at least that many lines. */
  LogProbe(RawLog log, LogFile file, ReadOptions options, int lines) throws IOException {
    this.lines = lines;
    name = log.name();
    traits = file.traits();
    boolean archive = Archives.isArchive(file);
    boolean empty = file.headText().isBlank();
    format = archive || empty ? "" : Formats.detect(file, options).orElse("");
    if (format.isEmpty()) {
      String problem =
          file.damage() != null ? file.damage() : empty ? null : Formats.whyUnknown(file);
      source =
          new LogSource(
              log, null, problem, archive ? Set.of(LogSource.Trait.ARCHIVE) : Set.of(), 0, options);
      return;
    }
    try {
      Formats.open(format, file, options, new Assumed()).read(FilePart.WHOLE, this);
    } catch (InputException e) {
      throw new InputException(name + ": " + e.getMessage(), e);
    }
    Set<LogSource.Trait> found = EnumSet.noneOf(LogSource.Trait.class);
    if (file.isSeekable() && !reliesOnOrder) {
      found.add(LogSource.Trait.DIVISIBLE);
    }
    if (Stream.concat(
            events.stream().map(Event::viewer),
            mediaRequests().map((HttpRequest request) -> request.form().viewer()))
        .anyMatch(String::isEmpty)) {
      found.add(LogSource.Trait.ANONYMOUS);
    }
    if (events.stream().anyMatch(event -> event.server() != null)
        || requests.stream().anyMatch(request -> request.form().server() != null)) {
      found.add(LogSource.Trait.NAMES_SERVERS);
    }
    source = new LogSource(log, format, null, found, options.selection().mark(headDigest), options);
  }

  private Stream<HttpRequest> mediaRequests() {
    return requests.stream().filter(request -> request.form().purpose().mayBeMedia());
  }

  private final class Assumed implements AssumptionSink {
    @Override
    public void accept(String assumption) {
      assumptions.add(assumption);
    }

    @Override
    public void reliesOnOrder() {
      reliesOnOrder = true;
    }
  }

  @Override
  public Demand begin(long line, int checksum) {
    digest.add(line, checksum);
    return line > lines
            && headDigest != 0
            && (line > TRIAL_LINES || !events.isEmpty() || mediaRequests().findAny().isPresent())
        ? Demand.STOP
        : Demand.PARSE;
  }

  @Override
  public void accept(long line, LineOutcome outcome) {
    if (headDigest == 0 && outcome != Skip.HEADER && outcome != Skip.BLANK) {
      headDigest = digest.whole();
    }
    if (outcome instanceof EventBuilder draft) {
      events.add(draft.toEvent(format, 0, line, UnaryOperator.identity()));
    } else if (outcome instanceof HttpRequest request) {
      requests.add(request.at(format, 0, line, UnaryOperator.identity()));
    } else if (outcome instanceof BadLine bad) {
      rejects.add(new Reject(name, line, bad.shown()));
    }
  }

  @Override
  public void damaged(String reason) {
    rejects.add(new Reject(name, digest.lines() + 1, reason));
  }
}
