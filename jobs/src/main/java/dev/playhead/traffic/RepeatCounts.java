package dev.playhead.traffic;

import java.util.List;

/** Hits and misses by gap and churn, and the limits on those two that tell them apart best. */
final class RepeatCounts {
  long hits;
  long misses;

  /** The hits less the misses, a row for each gap. */
  private final long[] net = new long[Repeats.GAPS * Repeats.CHURNS];

  /**
   * A cache that hits below both limits and misses otherwise, and how many requests it gets wrong.
   */
  record Limits(int gap, int churn, long errors) {}

  static RepeatCounts of(List<Repeats> cells) {
    RepeatCounts counts = new RepeatCounts();
    cells.forEach(cell -> counts.add(cell, 1));
    return counts;
  }

  /** A sign of -1 takes them out again. */
  void add(Repeats cell, int sign) {
    hits += sign * cell.hits();
    misses += sign * cell.misses();
    net[cell.gap() * Repeats.CHURNS + cell.churn()] += sign * (cell.hits() - cell.misses());
  }

  long total() {
    return hits + misses;
  }

  Limits best() {
    return best(0, 0);
  }

  Limits bestByTime() {
    return best(0, Repeats.CHURNS);
  }

  Limits bestByRoom() {
    return best(Repeats.GAPS, 0);
  }

  /** Of equally good limits, the lowest. */
  private Limits best(int leastGap, int leastChurn) {
    long[] below = new long[Repeats.CHURNS];
    Limits best = new Limits(Repeats.GAPS, Repeats.CHURNS, Long.MAX_VALUE);
    for (int gap = 1; gap <= Repeats.GAPS; gap++) {
      long row = 0;
      for (int churn = 1; churn <= Repeats.CHURNS; churn++) {
        row += net[(gap - 1) * Repeats.CHURNS + churn - 1];
        below[churn - 1] += row;
        if (hits - below[churn - 1] < best.errors && gap >= leastGap && churn >= leastChurn) {
          best = new Limits(gap, churn, hits - below[churn - 1]);
        }
      }
    }
    return best;
  }
}
