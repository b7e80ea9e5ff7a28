package dev.playhead.advise;

import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.row.AdviceRow;
import dev.playhead.row.ResultRow;
import org.jspecify.annotations.Nullable;

/**
 * Turns what a search found into rows of {@code advice}, with the saving and the cost.
 *
 * @param floor the target's measure in an unlimited cache
 * @param lruBytes NaN where LRU does not meet the target
 */
record AdviceRows(
    String target,
    double audience,
    double floor,
    double lruBytes,
    double memoryPrice,
    double trafficPrice) {
  private static final double MONTH_SECONDS = 30 * 86_400;

  /** The result is null for a policy that meets the target at no size. */
  AdviceRow of(PolicySpec policy, @Nullable ResultRow result) {
    if (result == null) {
      double none = Double.NaN;
      return new AdviceRow(
          target,
          audience,
          policy.toString(),
          kind(policy),
          null,
          null,
          none,
          none,
          none,
          floor,
          none);
    }
    return new AdviceRow(
        target,
        audience,
        policy.toString(),
        kind(policy),
        result.sizeBlocks(),
        result.sizeBytes(),
        result.missRatio(),
        result.peakBandwidth(),
        1 - result.sizeBytes() / lruBytes,
        floor,
        monthlyCost(result));
  }

  private double monthlyCost(ResultRow result) {
    return memoryPrice + trafficPrice > 0
        ? memoryPrice * result.sizeBytes() / (1 << 30)
            + trafficPrice * result.meanBandwidth() * MONTH_SECONDS / 1e9
        : Double.NaN;
  }

  private static String kind(PolicySpec policy) {
    return switch (policy.type().needs()) {
      case NOTHING -> policy.name().equals("lru") ? "stock" : "general";
      case STREAMS -> "stream-aware";
      case FUTURE -> "bound";
    };
  }
}
