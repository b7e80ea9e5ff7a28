package dev.playhead.policy.forecast;

/**
 * The seconds from one block's request to the next, as a mean of the latest steps that one pause
 * cannot move far.
 */
final class Pace {
  private static final int MEMORY = 256;
  private static final float LEAST = 1e-4f;

  private float seconds = 1;
  private float perMicro = 1e-6f;
  private int steps;

  float seconds() {
    return seconds;
  }

  /** A time, in steps. */
  float steps(long micros) {
    return micros * perMicro;
  }

  /** Starts from another pace, which then counts for a few steps. */
  void assume(Pace usual) {
    if (steps == 0) {
      seconds = usual.seconds;
      perMicro = usual.perMicro;
      steps = Math.min(2, usual.steps);
    }
  }

  void observe(float stepSeconds) {
    steps = Math.min(MEMORY, steps + 1);
    float clipped = steps == 1 ? stepSeconds : Math.min(stepSeconds, 3 * seconds);
    seconds = Math.max(LEAST, seconds + (clipped - seconds) / steps);
    perMicro = 1e-6f / seconds;
  }
}
