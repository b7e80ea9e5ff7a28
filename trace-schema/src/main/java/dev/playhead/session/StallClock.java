package dev.playhead.session;

import dev.playhead.trace.Micros;

/**
 * Estimates how long a player waited for video. Each download drains its buffer by the time that it
 * took, and then fills it by what it brought. The time between downloads does not count, since the
 * buffer is then full or the viewer has paused. Nor does the wait for the first segment.
 */
final class StallClock {
  /** Many logs have whole seconds, so downloads that seem to overlap by less may not. */
  private static final double OVERLAP_SECONDS = 1;

  private double bufferedSeconds;
  private double latestEndSeconds;

  /** NaN until a download says how long it took. */
  private double stalledSeconds = Double.NaN;

  /** {@code playSeconds} is how long the new video lasts, at the player's rate. */
  void downloaded(
      long startMicros, double elapsedSeconds, double playSeconds, double bufferSeconds) {
    if (Double.isNaN(elapsedSeconds + playSeconds)) {
      return;
    }
    double start = Micros.toSeconds(startMicros);
    if (Double.isNaN(stalledSeconds)) {
      stalledSeconds = 0;
    } else {
      double overlap = latestEndSeconds - start;
      double waited =
          overlap > OVERLAP_SECONDS ? Math.max(0, elapsedSeconds - overlap) : elapsedSeconds;
      stalledSeconds += Math.max(0, waited - bufferedSeconds);
      bufferedSeconds = Math.max(0, bufferedSeconds - waited);
    }
    bufferedSeconds = Math.min(Math.max(bufferSeconds, playSeconds), bufferedSeconds + playSeconds);
    latestEndSeconds = Math.max(latestEndSeconds, start + elapsedSeconds);
  }

  void continueFrom(StallClock earlier) {
    if (!Double.isNaN(earlier.stalledSeconds)) {
      stalledSeconds = earlier.stalledSeconds + (Double.isNaN(stalledSeconds) ? 0 : stalledSeconds);
    }
  }

  double stalledSeconds() {
    return Double.isNaN(stalledSeconds)
        ? stalledSeconds
        : Micros.toSeconds(Micros.of(stalledSeconds));
  }
}
