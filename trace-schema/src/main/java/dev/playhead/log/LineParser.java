package dev.playhead.log;

import dev.playhead.trace.LineOutcome;
import dev.playhead.trace.Skip;

/** Parses the lines of one file in order. */
@FunctionalInterface
interface LineParser {
  /** Throws {@link BadLine} for a line that cannot be read. */
  LineOutcome parse(String line);

  default boolean hasDirectives() {
    return false;
  }

  default boolean mayDirect(Records line) {
    return line.startsWith('#');
  }

  /** Hears each line that may be a directive, also those that are not to be parsed. */
  default void directive(String line) {}

  /** Gives the sink the line's outcome, now or by the time of {@link #finish}. */
  default void feed(long number, String line, LineSink sink) {
    sink.parse(number, () -> line.isBlank() ? Skip.BLANK : parse(line));
  }

  /** A parser that reads bytes saves the line's decoding. */
  default void feed(Records line, LineSink sink) {
    feed(line.number(), line.text(), sink);
  }

  default void finish(LineSink sink) {}

  /** Within how many lines a record may end that starts on a line with an odd number of quotes. */
  default int recordLines() {
    return 1;
  }
}
