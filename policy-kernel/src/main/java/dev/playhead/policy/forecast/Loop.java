package dev.playhead.policy.forecast;

/** The stretch that a viewer is playing again. */
final class Loop {
  long start;
  long end;

  /** How often it has returned; 0 outside a loop. */
  int repeats;

  /** Whether a jump goes round the same stretch once more. */
  boolean isRepeatedBy(long from, long to) {
    return repeats > 0
        && to <= from
        && Math.abs(to - start) <= slack()
        && Math.abs(from - end) <= slack();
  }

  boolean isLeftAt(long position) {
    return repeats > 0 && position > end + slack();
  }

  boolean holds(long position) {
    return repeats > 0 && position >= start && position <= end;
  }

  void enter(long from, long to) {
    repeats = Math.min(ViewerMovement.MOST_REPEATS, repeats + 1);
    start = to;
    end = from;
  }

  private long slack() {
    return 1 + (end - start) / 8;
  }
}
