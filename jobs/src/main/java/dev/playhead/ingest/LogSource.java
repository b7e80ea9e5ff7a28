package dev.playhead.ingest;

import static java.util.Objects.requireNonNull;

import dev.playhead.api.InputException;
import dev.playhead.log.AssumptionSink;
import dev.playhead.log.FilePart;
import dev.playhead.log.Formats;
import dev.playhead.log.LineSink;
import dev.playhead.log.LogFile;
import dev.playhead.log.LogReader;
import dev.playhead.log.ReadOptions;
import java.io.IOException;
import java.io.Serializable;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.io.function.IOFunction;
import org.jspecify.annotations.Nullable;

/**
 * A file with its format found out.
 *
 * @param format null if none fits
 * @param problem why none fits
 * @param headDigest of its lines up to the first record, which a rotated or grown copy shares
 */
record LogSource(
    RawLog log,
    @Nullable String format,
    @Nullable String problem,
    Set<Trait> traits,
    long headDigest,
    ReadOptions options)
    implements InputSource, Serializable {
  enum Trait {
    ARCHIVE,
    /** One of its first records names a server. */
    NAMES_SERVERS,
    /** Parts of it can be read apart. */
    DIVISIBLE,
    /** Its first record names no viewer, so its records cannot be told from their copies. */
    ANONYMOUS
  }

  @Override
  public String name() {
    return log.name();
  }

  long bytes() {
    return log.file().bytes();
  }

  /** Runs an action on the file's reader, and adds the file's name to any complaint. */
  <R> R withReader(AssumptionSink assumptions, IOFunction<LogReader, R> action) throws IOException {
    try {
      return LogFile.reading(
          log.file().file(),
          options.charset(),
          log.cutShort(),
          file -> action.apply(Formats.open(requireNonNull(format), file, options, assumptions)));
    } catch (InputException e) {
      throw new InputException(name() + ": " + e.getMessage(), e);
    }
  }

  void read(FilePart part, LineSink sink, AssumptionSink assumptions) throws IOException {
    withReader(
        assumptions,
        reader -> {
          reader.read(part, sink);
          return sink;
        });
  }

  /** The start of a line for the terminal, without any query, where tokens live. */
  @Override
  public String excerpt(long line) throws IOException {
    try (Stream<String> lines = log.open(options).allLines()) {
      String text = lines.skip(line - 1).findFirst().orElse("").replaceAll("\\?\\S+", "?…");
      return text.chars().anyMatch(c -> c < '\t')
          ? "(binary data)"
          : text.length() > 200 ? text.substring(0, 200) + "…" : text;
    }
  }
}
