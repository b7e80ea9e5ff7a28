package dev.playhead.log;

import dev.playhead.api.InputException;
import dev.playhead.trace.BadLine;
import dev.playhead.trace.LineOutcome;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Receives the lines of a log. In a format without lines, each record counts as one. */
public interface LineSink {
  /** What to do with a line. */
  enum Demand {
    PARSE,
    PASS,
    STOP
  }

  Demand begin(long line, int checksum);

  /** The outcome of a line that was to be parsed. */
  void accept(long line, LineOutcome outcome);

  /** The line that was begun is the last and has no newline, so it may be only half written. */
  default void unfinished() {}

  /** The server that the user stated for these lines, if any. */
  default @Nullable String statedServer() {
    return null;
  }

  /** The file ends early, for this reason. */
  void damaged(String reason);

  /**
   * Runs a parser on one line, turning its complaints into the line's outcome or giving them its
   * place.
   */
  default void parse(long line, Supplier<LineOutcome> parser) {
    LineOutcome outcome;
    try {
      outcome = parser.get();
    } catch (BadLine bad) {
      outcome = bad;
    } catch (InputException e) {
      throw new InputException("line " + line + ": " + e.getMessage(), e);
    }
    accept(line, outcome);
  }

  /** A sink that changes each outcome before this one gets it. */
  default LineSink mapping(BiFunction<Long, LineOutcome, LineOutcome> change) {
    LineSink target = this;
    return new LineSink() {
      @Override
      public Demand begin(long line, int checksum) {
        return target.begin(line, checksum);
      }

      @Override
      public void accept(long line, LineOutcome outcome) {
        target.parse(line, () -> change.apply(line, outcome));
      }

      @Override
      public void damaged(String reason) {
        target.damaged(reason);
      }

      @Override
      public void unfinished() {
        target.unfinished();
      }
    };
  }
}
