package dev.playhead.workspace;

import dev.playhead.api.Internal;
import dev.playhead.tasks.Shuffle;
import dev.playhead.trace.Micros;
import java.io.Serializable;
import java.util.stream.LongStream;

/** The log's span, cut into at most 500 steps of a round length. */
@Internal
public record TimeSteps(long originMicros, long stepMicros, int count) implements Serializable {
  private static final int MOST = 500;
  private static final long DAY = 86_400;

  public static TimeSteps over(Totals totals) {
    long needed = totals.spanMicros() / Micros.PER_SECOND / (MOST - 2) + 1;
    long seconds =
        LongStream.of(1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21_600, 43_200)
            .filter(round -> round >= needed)
            .findFirst()
            .orElse((needed + DAY - 1) / DAY * DAY);
    long step = seconds * Micros.PER_SECOND;
    long first = totals.firstMicros() > totals.lastMicros() ? 0 : totals.firstMicros();
    return new TimeSteps(
        first / step * step, step, (int) ((first % step + totals.spanMicros()) / step) + 1);
  }

  public int at(long timeMicros) {
    return (int) Math.max(0, Math.min(count - 1, (timeMicros - originMicros) / stepMicros));
  }

  /**
   * Which of that many equal ranges of steps holds the time. There are no more ranges than steps.
   */
  public int range(long timeMicros, int ranges) {
    return at(timeMicros) * ranges / count;
  }

  /** Into how many ranges of time that many rows are sorted. */
  public int ranges(long rows) {
    return Math.min(count, Shuffle.partitions(rows));
  }

  public long start(int step) {
    return originMicros + step * stepMicros;
  }

  public double seconds() {
    return Micros.toSeconds(stepMicros);
  }
}
