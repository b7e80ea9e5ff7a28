package dev.playhead.policy.stream;

import dev.playhead.policy.Cache;
import dev.playhead.policy.PolicyType;

/**
 * DISTANCE (Özden, Rastogi and Silberschatz, 1996): evicts the youngest block of the largest
 * interval, which is the one just read by its leader. Blocks that no stream is heading for count as
 * an endless interval, so they go first, again the youngest first.
 */
final class Distance extends StretchPolicy {
  static final PolicyType TYPE =
      new PolicyType(
          "distance",
          "Evicts the youngest block of the largest gap between streams.",
          "Özden, Rastogi and Silberschatz 1996",
          PolicyType.Needs.STREAMS,
          (cache, arguments) -> new Distance(cache));

  Distance(Cache cache) {
    super(cache);
  }

  @Override
  double rank(RankedStretch stretch, long tail) {
    return stretch.isHead() ? HEAD_RANK + stretch.moved : stretch.gap(tail);
  }
}
