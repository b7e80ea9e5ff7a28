package dev.playhead.simulate;

import dev.playhead.api.Internal;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.CacheSize;
import java.util.List;

/** A policy at a size, on the first {@code portion} of the log. */
@Internal
public record SimulationSpec(PolicySpec policy, CacheSize size, double portion) {

  public static List<SimulationSpec> grid(List<PolicySpec> policies, List<CacheSize> sizes) {
    return policies.stream()
        .flatMap(policy -> sizes.stream().map(size -> new SimulationSpec(policy, size, 1)))
        .distinct()
        .toList();
  }

  @Override
  public String toString() {
    return policy + " at " + size.text();
  }
}
