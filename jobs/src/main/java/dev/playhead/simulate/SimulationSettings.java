package dev.playhead.simulate;

import dev.playhead.api.InputException;
import dev.playhead.api.Internal;
import dev.playhead.context.Settings;
import dev.playhead.policy.registry.CommonParameters;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.policy.stock.Servers;
import dev.playhead.replay.cache.CacheSize;
import dev.playhead.trace.Units;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** The settings that say what to simulate, checked without Spark or a workspace. */
@Internal
public final class SimulationSettings {
  private SimulationSettings() {}

  public static List<PolicySpec> policies(Settings settings, String key) {
    return settings.list(key).stream().map(text -> policy(settings, text)).distinct().toList();
  }

  /**
   * With {@code --ttl} and {@code --admit}, where the policy takes them and its text does not set
   * them.
   */
  public static PolicySpec policy(Settings settings, String text) {
    PolicySpec policy = PolicySpec.parse(text);
    for (String name : List.of("ttl", "admit")) {
      boolean takes =
          CommonParameters.of(policy.type()).stream().anyMatch(common -> common.name().equals(name))
              || (name.equals("ttl") && Servers.of(policy.type()).isPresent());
      if (takes && settings.has("simulate." + name) && !typed(text).contains(name)) {
        PolicySpec before = policy;
        policy = settings.get("simulate." + name, value -> before.with(name, value));
      }
    }
    return policy;
  }

  /** The parameters that a policy's text sets. */
  static Set<String> typed(String text) {
    return Arrays.stream(text.split(":", -1))
        .skip(1)
        .map(pair -> pair.split("=", 2)[0].strip())
        .collect(Collectors.toSet());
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
