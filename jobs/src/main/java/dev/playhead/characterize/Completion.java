package dev.playhead.characterize;

import java.io.Serializable;
import java.util.Arrays;

/**
 * How much of one video its sessions play, as a life table: one that the log cuts off counts for as
 * far as it got.
 */
final class Completion implements Serializable {
  private static final long serialVersionUID = 1;

  /** Credits and estimated ends keep most viewers from the very last second. */
  private static final double[] MARKS = {0.25, 0.5, 0.75, 0.95};

  /** By the number of marks passed. */
  private final long[] ended = new long[MARKS.length + 1];

  private final long[] cut = new long[MARKS.length + 1];

  void add(double share, boolean isCut) {
    int passed = (int) Arrays.stream(MARKS).filter(mark -> share >= mark - 1e-9).count();
    long[] counts = isCut ? cut : ended;
    counts[passed]++;
  }

  void add(Completion other) {
    Arrays.setAll(ended, i -> ended[i] + other.ended[i]);
    Arrays.setAll(cut, i -> cut[i] + other.cut[i]);
  }

  /** The share of sessions that pass each mark. NaN from where none is left to tell. */
  double[] shares() {
    double[] shares = new double[MARKS.length];
    long left = Arrays.stream(ended).sum() + Arrays.stream(cut).sum();
    double share = 1;
    for (int mark = 0; mark < shares.length; mark++) {
      share *=
          share == 0
              ? 0
              : left == cut[mark] ? Double.NaN : 1 - ended[mark] / (left - cut[mark] / 2.0);
      shares[mark] = share;
      left -= ended[mark] + cut[mark];
    }
    return shares;
  }
}
