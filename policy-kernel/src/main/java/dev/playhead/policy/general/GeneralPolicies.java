package dev.playhead.policy.general;

import dev.playhead.policy.PolicyType;
import java.util.List;

/** The policies that know nothing of viewers. */
public final class GeneralPolicies {
  public static final List<PolicyType> ONLINE =
      List.of(
          Lru.TYPE,
          Mru.TYPE,
          Fifo.TYPE,
          Clock.TYPE,
          Sieve.TYPE,
          Lfu.TYPE,
          Arc.TYPE,
          S3Fifo.TYPE,
          Lirs.TYPE,
          WTinyLfu.TYPE,
          Gdsf.TYPE,
          Lfuda.TYPE,
          S4Lru.TYPE,
          TwoQueues.TYPE);

  /** Those that remember every block, which a running cache cannot. */
  public static final List<PolicyType> UNBOUNDED = List.of(Lrfu.TYPE);

  /** Those that see the future. */
  public static final List<PolicyType> BOUNDS = List.of(Belady.TYPE, PfooL.TYPE);

  private GeneralPolicies() {}
}
