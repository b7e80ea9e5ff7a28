package dev.playhead.simulate;

import dev.playhead.api.InputException;
import dev.playhead.api.Internal;
import dev.playhead.context.Settings;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.CacheSize;
import dev.playhead.trace.Units;
import java.util.List;

/** The settings that say what to simulate, checked without Spark or a workspace. */
@Internal
public final class SimulationSettings {
  private SimulationSettings() {}

  public static List<PolicySpec> policies(Settings settings, String key) {
    return settings.list(key).stream().map(PolicySpec::parse).distinct().toList();
  }

  public static List<CacheSize> sizes(Settings settings) {
    return settings.list("simulate.sizes").stream().map(CacheSize::parse).distinct().toList();
  }

  /** Refuses settings that no workspace could be simulated with. */
  public static void check(Settings settings, double simulations) {
    requireWithinLimit(settings, simulations, Scenario.of(settings).partitioning().leastCaches());
  }

  static void requireWithinLimit(Settings settings, double simulations, int partitions) {
    int most = settings.integer("simulate.max-cells", 1, Integer.MAX_VALUE);
    if (simulations * partitions > most) {
      throw new InputException(
          "That is "
              + Units.formatCount((long) (simulations * partitions))
              + " simulations"
              + (partitions > 1
                  ? " ("
                      + Units.formatCount((long) simulations)
                      + " for each of "
                      + Units.formatCount(partitions)
                      + " partitions)"
                  : "")
              + ", more than the limit of "
              + Units.formatCount(most)
              + ". Use a coarser grid"
              + (partitions > 1 ? ", fewer partitions" : "")
              + " or fewer sizes, or raise it with --set simulate.max-cells=N.");
    }
  }
}
