package dev.playhead.policy.stock;

import dev.playhead.api.InputException;
import dev.playhead.policy.Arguments;
import dev.playhead.policy.Parameter;
import dev.playhead.policy.PolicyType;
import java.util.function.Function;

/** A stock server under the name and parameters by which it is chosen like any policy. */
public record ServerType(
    PolicyType policy, Factory factory, Function<Arguments, Ranges> ranges, AccessCheck check) {
  /**
   * Builds a server for one simulation. Objects are numbered by their place among the sizes. Where
   * they are a sample, its {@code share} scales the limits that count objects. The capacity comes
   * scaled.
   */
  @FunctionalInterface
  public interface Factory {
    Server create(long[] sizes, long capacityBytes, double share, Arguments settings);
  }

  static ServerType of(
      String name,
      String summary,
      String version,
      Factory factory,
      Function<Arguments, Ranges> ranges,
      AccessCheck check,
      Parameter... parameters) {
    PolicyType.Factory refusal =
        (cache, arguments) -> {
          throw new InputException(
              name
                  + " models a whole server, and runs only in simulations. Choose a policy such as"
                  + " lru.");
        };
    return new ServerType(
        new PolicyType(name, summary, version, PolicyType.Needs.NOTHING, refusal, parameters),
        factory,
        ranges,
        check);
  }
}
