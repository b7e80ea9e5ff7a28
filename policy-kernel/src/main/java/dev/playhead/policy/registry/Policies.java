package dev.playhead.policy.registry;

import static java.util.stream.Collectors.joining;

import dev.playhead.api.InputException;
import dev.playhead.policy.PolicyProvider;
import dev.playhead.policy.PolicyType;
import dev.playhead.policy.forecast.Forecast;
import dev.playhead.policy.general.Arc;
import dev.playhead.policy.general.Belady;
import dev.playhead.policy.general.Clock;
import dev.playhead.policy.general.Fifo;
import dev.playhead.policy.general.Lfu;
import dev.playhead.policy.general.Lirs;
import dev.playhead.policy.general.Lru;
import dev.playhead.policy.general.Mru;
import dev.playhead.policy.general.S3Fifo;
import dev.playhead.policy.general.Sieve;
import dev.playhead.policy.general.WTinyLfu;
import dev.playhead.policy.stream.Abm;
import dev.playhead.policy.stream.Bfp;
import dev.playhead.policy.stream.Distance;
import dev.playhead.policy.stream.IntervalCaching;
import dev.playhead.policy.stream.Lef;
import dev.playhead.policy.stream.Pic;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;

/** Every policy: those built in, then those that jars on the class path provide. */
public final class Policies {
  private static final List<PolicyType> BUILT_IN =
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
          IntervalCaching.IC,
          IntervalCaching.ICC,
          IntervalCaching.GIC,
          Distance.TYPE,
          Abm.TYPE,
          Pic.TYPE,
          Lef.TYPE,
          Bfp.FIXED,
          Bfp.VARIABLE,
          Forecast.TYPE,
          Belady.TYPE);

  private Policies() {}

  public static List<PolicyType> builtIn() {
    return BUILT_IN;
  }

  public static List<PolicyType> all() {
    Map<String, PolicyType> types = new LinkedHashMap<>();
    BUILT_IN.forEach(type -> types.put(type.name(), type));
    try {
      for (PolicyProvider provider : ServiceLoader.load(PolicyProvider.class)) {
        PolicyType type = provider.type();
        if (types.putIfAbsent(type.name(), type) != null) {
          throw new InputException(
              provider.getClass().getName()
                  + " provides the policy '"
                  + type.name()
                  + "', but that name is taken. Give it another.");
        }
      }
    } catch (ServiceConfigurationError e) {
      throw new InputException(
          "A policy jar is broken: " + e.getMessage() + ". Check its META-INF/services file.", e);
    }
    return List.copyOf(types.values());
  }

  public static PolicyType named(String name) {
    return find(BUILT_IN, name)
        .or(() -> find(all(), name))
        .orElseThrow(
            () ->
                new InputException(
                    "Unknown policy '"
                        + name
                        + "'. Choose from: "
                        + all().stream().map(PolicyType::name).collect(joining(", "))
                        + "."));
  }

  private static Optional<PolicyType> find(List<PolicyType> types, String name) {
    return types.stream().filter(type -> type.name().equals(name)).findFirst();
  }
}
