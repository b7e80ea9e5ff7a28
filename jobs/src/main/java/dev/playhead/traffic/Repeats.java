package dev.playhead.traffic;

import dev.playhead.trace.Units;

/**
 * Repeated requests at one server that are alike in when they came, and in what their object has
 * been through since an earlier request: the <em>gap</em> of time, and the <em>churn</em>, which is
 * the bytes that the server has fetched meanwhile. Both are numbers of bins that grow by a factor.
 *
 * @param sinceFetch the earlier request is the object's last miss, and not its last use
 * @param stored whether its last use was a hit, so the cache is known to have held it
 */
record Repeats(
    String server,
    boolean sinceFetch,
    int step,
    int earlierStep,
    int gap,
    int churn,
    boolean stored,
    long hits,
    long misses) {
  static final int GAPS = 200;
  static final int CHURNS = 128;
  static final int GAPS_IN_A_DOUBLING = 8;
  static final int CHURNS_IN_A_DOUBLING = 4;

  /** The bins are laid so that an hour, its halves and its doubles are edges. */
  private static final int HOUR_GAP = 96;

  /** The bin of an SQL expression in microseconds; -1 for null. */
  static String gapOf(String micros) {
    return bin(micros, GAPS_IN_A_DOUBLING, 3600e6 / (1 << (HOUR_GAP / GAPS_IN_A_DOUBLING)), GAPS);
  }

  static String churnOf(String bytes) {
    return bin(bytes, CHURNS_IN_A_DOUBLING, 1 << 16, CHURNS);
  }

  /** At which the bin begins. */
  static double seconds(int gap) {
    return 3600 * StrictMath.pow(2, (double) (gap - HOUR_GAP) / GAPS_IN_A_DOUBLING);
  }

  private static String bin(String value, int inADoubling, double first, int bins) {
    return "if(%1$s is null, -1, int(least(%4$s, floor(%2$s * log2(greatest(1, (%1$s) / %3$sd))))))"
        .formatted(value, inADoubling, Units.plain(first), bins - 1);
  }
}
