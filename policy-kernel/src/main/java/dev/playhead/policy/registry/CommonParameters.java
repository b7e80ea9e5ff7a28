package dev.playhead.policy.registry;

import dev.playhead.policy.Parameter;
import dev.playhead.policy.PolicyType;
import dev.playhead.policy.stock.AccessCheck;
import dev.playhead.policy.stock.Servers;
import java.util.List;
import java.util.stream.Stream;

/** Expiry and admission, which the engine gives to any policy that has no parameter of the name. */
public final class CommonParameters {
  /** Zero stands for no expiry. */
  public static final Parameter TTL =
      Parameter.duration("ttl", "0s", "1ms", "a block is fetched again when it is this old");

  public static final Parameter ADMIT =
      Parameter.choice("admit", List.of("all", "second-hit"), "which missed blocks may be stored");

  private CommonParameters() {}

  /**
   * Those that a policy of the type takes. A server has settings of its own instead, and a check of
   * access.
   */
  public static List<Parameter> of(PolicyType type) {
    return Servers.of(type).isPresent()
        ? List.of(AccessCheck.ENABLED)
        : Stream.of(TTL, ADMIT)
            .filter(
                common ->
                    type.parameters().stream().noneMatch(own -> own.name().equals(common.name())))
            .toList();
  }
}
