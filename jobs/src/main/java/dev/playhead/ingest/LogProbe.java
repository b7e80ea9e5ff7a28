package dev.playhead.ingest;

import dev.playhead.api.InputException;
import dev.playhead.log.FilePart;
import dev.playhead.log.Formats;
import dev.playhead.log.LineSink;
import dev.playhead.log.LogFile;
import dev.playhead.log.LogFormat;
import dev.playhead.log.ReadOptions;
import dev.playhead.trace.BadLine;
import dev.playhead.trace.Event;
import dev.playhead.trace.EventBuilder;
import dev.playhead.trace.HttpRequest;
import dev.playhead.trace.LineOutcome;
import dev.playhead.trace.Reject;
import dev.playhead.trace.Skip;
import dev.playhead.workspace.SizedFile;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;

/** A look at the start of a file: its format, its first rows and what they assume. */
final class LogProbe implements LineSink {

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

  /** Reads as far as the first record. */
  static LogSource identify(SizedFile log, ReadOptions options) throws IOException {
    return new LogProbe(log, options, 0).source;
  }

  /** Reads at least that many lines. */
  LogProbe(SizedFile log, ReadOptions options, int lines) throws IOException {
    this.lines = lines;
    name = log.location().toString();
    LogFile file;
    try {
      file = new LogFile(log.file(), options.charset());
    } catch (FileNotFoundException | org.apache.hadoop.security.AccessControlException e) {
      throw new InputException("Cannot read " + e.getMessage() + ".", e);
    }
    traits = file.traits();

    format = Formats.detect(file, options).map(LogFormat::name).orElse("");
    boolean empty = file.headText().isBlank();
    if (format.isEmpty() || empty) {
      String problem =
          file.damage() != null ? file.damage() : empty ? null : Formats.whyUnknown(file);
      source = new LogSource(log, null, problem, false, 0, options);
      return;
    }
    new LogSource(log, format, null, false, 0, options)
        .withReader(
            file,
            assumptions::add,
            reader -> {
              reader.read(FilePart.WHOLE, this);
              return this;
            });
    source = new LogSource(log, format, null, file.isSeekable(), headDigest, options);
  }

  @Override
  public Demand begin(long line, int checksum) {
    digest.add(line, checksum);
    return line > lines && headDigest != 0 ? Demand.STOP : Demand.PARSE;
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
      rejects.add(new Reject(name, line, bad.reason()));
    }
  }

  @Override
  public void damaged(String reason) {
    rejects.add(new Reject(name, digest.lines() + 1, reason));
  }
}
