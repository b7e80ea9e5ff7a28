package dev.playhead.cli;

import dev.playhead.trace.Units;

/** How long a step has taken, and how long it will take yet. */
final class StepClock {
  /** A start is slow, and says little of the rest. */
  private static final double LEAST_SECONDS = 2;

  private static final double LEAST_SHARE = 0.1;

  /** After this long, even a small share has been measured well. */
  private static final double ENOUGH_SECONDS = 30;

  private final long startNanos;
  private double share;
  private double expectedSeconds = Double.NaN;

  StepClock(long nowNanos) {
    startNanos = nowNanos;
  }

  void advance(double done, long nowNanos) {
    share = done;
    double seconds = seconds(nowNanos);
    if (done > 0
        && seconds >= LEAST_SECONDS
        && (done >= LEAST_SHARE || seconds >= ENOUGH_SECONDS)) {
      expectedSeconds = seconds / done;
    }
  }

  /**
   * The estimate counts down between reports. Without one, or past it, only the time so far is
   * told.
   */
  String text(long nowNanos) {
    double seconds = seconds(nowNanos);
    if (share < 1 && seconds < expectedSeconds) {
      return (int) (100 * seconds / expectedSeconds)
          + "%, about "
          + roughly(expectedSeconds - seconds)
          + " left";
    }
    return seconds < LEAST_SECONDS ? "" : Units.formatDuration(Math.floor(seconds)) + " so far";
  }

  /** With no more digits than an estimate has. */
  private static String roughly(double seconds) {
    int step = seconds < 10 ? 1 : seconds < 120 ? 5 : seconds < 7200 ? 60 : 1800;
    return Units.formatDuration(step * Math.ceil(seconds / step));
  }

  private double seconds(long nowNanos) {
    return (nowNanos - startNanos) / 1e9;
  }
}
