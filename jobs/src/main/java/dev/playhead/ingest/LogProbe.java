package dev.playhead.ingest;

import dev.playhead.api.InputException;
import dev.playhead.log.FilePart;
import dev.playhead.log.Formats;
import dev.playhead.log.LineSink;
import dev.playhead.log.LogFile;
import dev.playhead.log.LogFormat;
import dev.playhead.log.OracleGeneralFormat;
import dev.playhead.log.ReadOptions;
import dev.playhead.trace.BadLine;
import dev.playhead.trace.Event;
import dev.playhead.trace.EventBuilder;
import dev.playhead.trace.LineOutcome;
import dev.playhead.trace.Reject;
import dev.playhead.trace.Skip;
import dev.playhead.workspace.Location;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * A look at the start of a file, without Spark: its format, its first rows and what they assume.
 */
final class LogProbe implements LineSink {
  private static final int LINES = 300;
  private static final int TYPICAL_COMPRESSION = 10;

  final List<Event> events = new ArrayList<>();
  final List<Reject> rejects = new ArrayList<>();
  final Set<String> assumptions = new LinkedHashSet<>();
  final List<String> traits;
  final LogSource source;

  private final LineDigest digest = new LineDigest();
  private final String name;
  private final String format;
  private long headDigest;

  LogProbe(Location location, ReadOptions options) throws IOException {
    name = location.toString();
    LogFile file;
    try {
      file = new LogFile(location.file(), options.charset());
    } catch (FileNotFoundException | org.apache.hadoop.security.AccessControlException e) {
      throw new InputException("Cannot read " + e.getMessage() + ".", e);
    }
    traits = file.traits();
    long bytes = location.system().getFileStatus(location.path()).getLen();
    format = Formats.detect(file, options).map(LogFormat::name).orElse("");
    boolean empty = file.headText().isBlank();
    if (format.isEmpty() || empty) {
      String problem =
          file.damage() != null ? file.damage() : empty ? null : Formats.whyUnknown(file);
      source = new LogSource(location, bytes, null, problem, false, 0, 0, options);
      return;
    }
    double lineBytes =
        format.equals(OracleGeneralFormat.NAME)
            ? OracleGeneralFormat.RECORD_BYTES
            : Math.max(20, file.sample().stream().mapToInt(String::length).average().orElse(0));
    long expected = (long) (bytes * (file.isSeekable() ? 1 : TYPICAL_COMPRESSION) / lineBytes);
    new LogSource(location, bytes, format, null, false, 0, 0, options)
        .read(FilePart.WHOLE, this, assumptions::add);
    source =
        new LogSource(
            location, bytes, format, null, file.isSeekable(), headDigest, expected, options);
  }

  @Override
  public Demand begin(long line, int checksum) {
    digest.add(line, checksum);
    return line > LINES && headDigest != 0 ? Demand.STOP : Demand.PARSE;
  }

  @Override
  public void accept(long line, LineOutcome outcome) {
    if (headDigest == 0 && outcome != Skip.HEADER && outcome != Skip.BLANK) {
      headDigest = digest.whole();
    }
    if (outcome instanceof EventBuilder draft) {
      events.add(draft.toEvent(format, 0, line, UnaryOperator.identity()));
    } else if (outcome instanceof BadLine bad) {
      rejects.add(new Reject(name, line, bad.reason()));
    }
  }

  @Override
  public void damaged(String reason) {
    rejects.add(new Reject(name, digest.lines() + 1, reason));
  }
}
