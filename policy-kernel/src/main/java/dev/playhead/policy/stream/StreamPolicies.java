package dev.playhead.policy.stream;

import dev.playhead.policy.PolicyType;
import java.util.List;

/** The policies of the papers on media caching. */
public final class StreamPolicies {
  public static final List<PolicyType> ALL =
      List.of(
          IntervalCaching.IC,
          IntervalCaching.ICC,
          IntervalCaching.GIC,
          Distance.TYPE,
          Abm.TYPE,
          Pic.TYPE,
          Lef.TYPE,
          Bfp.FIXED,
          Bfp.VARIABLE);

  private StreamPolicies() {}
}
