package dev.playhead.advise;

import dev.playhead.advise.stock.Deployment;
import dev.playhead.advise.stock.FleetAddresses;
import dev.playhead.api.InputException;
import dev.playhead.context.Settings;
import dev.playhead.generate.Generate;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.policy.stock.Servers;
import dev.playhead.replay.cache.CacheSize;
import dev.playhead.simulate.ServerChoice;
import dev.playhead.simulate.SimulationSettings;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;

/**
 * The settings of {@code advise}, checked without Spark or a workspace.
 *
 * @param policies the first is LRU
 * @param edges how many are asked about, if the user does
 * @param oneCache the servers that the log names share a cache
 */
record AdviceRequest(
    Goal goal,
    List<PolicySpec> policies,
    List<ServerChoice> servers,
    Deployment deployment,
    double audience,
    OptionalInt edges,
    boolean oneCache) {
  static AdviceRequest of(Settings settings) {
    Goal goal = Goal.of(settings);
    List<PolicySpec> named = SimulationSettings.policies(settings, "advise.policies");
    if (named.stream().anyMatch(policy -> Servers.of(policy.type()).isPresent())) {
      throw new InputException(
          "Name stock servers with --servers, and other policies with --policies.");
    }
    List<PolicySpec> policies =
        Stream.concat(Stream.of(SimulationSettings.policy(settings, "lru")), named.stream())
            .distinct()
            .toList();
    List<ServerChoice> servers = ServerChoice.all(settings, "advise.servers");
    Deployment deployment = Deployment.of(settings);
    servers.forEach(server -> ServerSearch.demands(server, deployment.access()));
    double audience = settings.get("advise.audience", Generate::parseAudience);
    if (audience != 1 && (settings.has("simulate.from") || settings.has("simulate.until"))) {
      throw new InputException(
          "--audience makes a twin of the whole log. Leave --from and --until out, or ingest only"
              + " that period.");
    }
    SimulationSettings.check(settings, policies.size());
    checkFleet(settings);
    return new AdviceRequest(
        goal,
        policies,
        servers,
        deployment,
        audience,
        settings.has("advise.edges")
            ? OptionalInt.of(settings.integer("advise.edges", 1, 1000))
            : OptionalInt.empty(),
        settings.flag("advise.one-cache")
            || (settings.isGiven("simulate.partition")
                && settings.isDefault("simulate.partition")));
  }

  /** Those that are read only after the long search. */
  private static void checkFleet(Settings settings) {
    boolean partitioned = !settings.isDefault("simulate.partition");
    if (partitioned && settings.flag("advise.one-cache")) {
      throw new InputException("Give --one-cache or --partition, and not both.");
    }
    if (settings.has("advise.edges")
        && partitioned
        && !settings.text("simulate.partition").equals("server")) {
      throw new InputException(
          "--edges deals the viewers to separate caches. Leave --partition out.");
    }
    var unusedAddresses = FleetAddresses.of(settings);
    var unusedUnit = EdgeFleet.hashesTitles(settings);
    var unusedIdle = settings.seconds("advise.idle-after");
    var unusedLatency =
        settings.get("advise.latency", text -> PolicySpec.parse("lru").with("latency", text));
    if (settings.has("advise.size")) {
      var unusedSize = settings.get("advise.size", CacheSize::parse);
    }
  }
}
