package dev.playhead.policy.registry;

import dev.playhead.policy.Parameter;
import dev.playhead.policy.PolicyType;
import dev.playhead.policy.stock.AccessCheck;
import dev.playhead.policy.stock.Servers;
import java.util.List;
import java.util.stream.Stream;

/**
 * Expiry, admission and prefetching, which the engine gives to any policy that has no parameter of
 * the name.
 */
public final class CommonParameters {
  /** Zero stands for no expiry. */
  public static final Parameter TTL =
      Parameter.duration("ttl", "0s", "1ms", "a block is fetched again when it is this old");

  public static final Parameter ADMIT =
      Parameter.choice("admit", List.of("all", "second-hit"), "which missed blocks may be stored");

  public static final Parameter PREFETCH =
      Parameter.integer("prefetch", 0, 0, 16, "a request also fetches this many next segments");

  public static final Parameter LATENCY =
      Parameter.duration("latency", "0s", "0s", "the time until a prefetched segment is there");

  private CommonParameters() {}

  /**
   * Those that a policy of the type takes. A server has settings of its own instead, and a check of
   * access.
   */
  public static List<Parameter> of(PolicyType type) {
    if (Servers.of(type).isPresent()) {
      return Servers.canPrefetch(type)
          ? List.of(AccessCheck.ENABLED, PREFETCH)
          : List.of(AccessCheck.ENABLED);
    }
    boolean general = type.needs() == PolicyType.Needs.NOTHING;
    return (general ? Stream.of(TTL, ADMIT, PREFETCH, LATENCY) : Stream.of(TTL, ADMIT))
        .filter(
            common ->
                type.parameters().stream()
                    .noneMatch(declared -> declared.name().equals(common.name())))
        .toList();
  }
}
