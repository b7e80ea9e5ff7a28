package dev.playhead.row;

import org.jspecify.annotations.Nullable;

/**
 * A claim of a paper, beside what the reproduction measured.
 *
 * @param rule {@code number} or {@code ordering}
 * @param onStandIn what the rule gives on a workload of ours; null where the paper's own is run
 */
public record ClaimRow(
    String paper,
    String claim,
    String published,
    String measured,
    Verdict verdict,
    @Nullable String rule,
    @Nullable String onStandIn) {

  /** Computed from the measurements. */
  public enum Verdict {
    HOLDS,
    PARTLY,
    FAILS,
    /** It is about the size of an effect, on a workload that the paper does not give. */
    UNTESTABLE,
    /** It turns on a choice that the paper leaves open. The measurements give each result. */
    DEPENDS
  }
}
