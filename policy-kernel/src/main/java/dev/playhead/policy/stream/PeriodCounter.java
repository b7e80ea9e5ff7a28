package dev.playhead.policy.stream;

import dev.playhead.trace.Micros;

/**
 * Counts the periods that pass between requests. The first period starts with the first request.
 */
final class PeriodCounter {
  private final long periodMicros;
  private long nextMicros = Long.MIN_VALUE;

  PeriodCounter(double periodSeconds) {
    periodMicros = Micros.of(periodSeconds);
  }

  /** How many periods have ended since the last call. */
  long advance(long timeMicros) {
    if (timeMicros < nextMicros) {
      return 0;
    }
    if (nextMicros == Long.MIN_VALUE) {
      nextMicros = timeMicros + periodMicros;
      return 0;
    }
    long ticks = (timeMicros - nextMicros) / periodMicros + 1;
    nextMicros += ticks * periodMicros;
    return ticks;
  }

  long lastTickMicros() {
    return nextMicros - periodMicros;
  }
}
