package dev.playhead.policy.registry;

import static java.util.stream.Collectors.joining;

import dev.playhead.api.InputException;
import dev.playhead.policy.PolicyProvider;
import dev.playhead.policy.PolicyType;
import dev.playhead.policy.forecast.Forecast;
import dev.playhead.policy.general.GeneralPolicies;
import dev.playhead.policy.stock.ServerType;
import dev.playhead.policy.stock.Servers;
import dev.playhead.policy.stream.StreamPolicies;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;

/**
 * Every policy: those built in, the models of stock servers, then those that jars on the class path
 * provide.
 */
public final class Policies {
  private static final List<PolicyType> BUILT_IN =
      Stream.of(
              GeneralPolicies.ONLINE,
              GeneralPolicies.UNBOUNDED,
              StreamPolicies.ALL,
              List.of(Forecast.TYPE),
              GeneralPolicies.BOUNDS)
          .flatMap(List::stream)
          .toList();

  /**
   * Types are told apart by identity, and a provider may make a new one at each call. So only its
   * first counts.
   */
  private static final ClassValue<AtomicReference<PolicyType>> PROVIDED =
      new ClassValue<>() {
        @Override
        protected AtomicReference<PolicyType> computeValue(Class<?> provider) {
          return new AtomicReference<>();
        }
      };

  private Policies() {}

  public static List<PolicyType> builtIn() {
    return BUILT_IN;
  }

  /** Those that a running cache can use. Each is {@link dev.playhead.policy.Forgetful}. */
  public static List<PolicyType> online() {
    return Stream.concat(Stream.of(Forecast.TYPE), GeneralPolicies.ONLINE.stream()).toList();
  }

  public static List<PolicyType> all() {
    Map<String, PolicyType> types = new LinkedHashMap<>();
    BUILT_IN.forEach(type -> types.put(type.name(), type));
    Servers.ALL.forEach(server -> types.put(server.policy().name(), server.policy()));
    try {
      for (PolicyProvider provider : ServiceLoader.load(PolicyProvider.class)) {
        PolicyType type =
            PROVIDED
                .get(provider.getClass())
                .updateAndGet(known -> known != null ? known : provider.type());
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

  /** Those that jars on the class path provide. */
  public static List<PolicyType> provided() {
    return all().stream()
        .filter(type -> !BUILT_IN.contains(type) && Servers.of(type).isEmpty())
        .toList();
  }

  public static PolicyType named(String name) {
    return find(BUILT_IN, name)
        .or(() -> find(Servers.ALL.stream().map(ServerType::policy).toList(), name))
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
