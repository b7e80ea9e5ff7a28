package dev.playhead.advise;

import static java.util.Objects.requireNonNull;

import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.context.Settings;
import dev.playhead.generate.Generate;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.CacheSize;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.requests.Footprint;
import dev.playhead.row.AdviceRow;
import dev.playhead.row.ResultRow;
import dev.playhead.simulate.SimulationSettings;
import dev.playhead.simulate.SimulationSpec;
import dev.playhead.simulate.Simulator;
import dev.playhead.table.CacheTables;
import dev.playhead.trace.Units;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * Finds for each policy the smallest cache that meets a miss ratio or a peak of origin bandwidth.
 * Writes {@code advice}.
 */
public final class Advise {
  private static final PolicySpec LRU = PolicySpec.parse("lru");

  private final String directory;
  private Context context;

  private record Target(String text, double limit, ToDoubleFunction<ResultRow> measure) {}

  /** The rows, smallest cache first, and one line for each simulation whose policy failed. */
  public record Result(List<AdviceRow> rows, List<String> failures) {}

  public Advise(Context context, String workspace) {
    this.context = context;
    directory = workspace;
  }

  public Advise targetMiss(double ratio) {
    context = context.with("advise.target-miss", Units.plain(ratio));
    return this;
  }

  /** Per second, as in {@code 400Mbit}. */
  public Advise targetBandwidth(String peak) {
    context = context.with("advise.target-bandwidth", peak);
    return this;
  }

  public Result execute() throws IOException {
    Settings settings = context.settings();
    Target target = target(settings);
    if (!settings.isDefault("advise.audience")
        && (settings.has("simulate.from") || settings.has("simulate.until"))) {
      throw new InputException(
          "--audience makes a twin of the whole log. Leave --from and --until out, or ingest only"
              + " that period.");
    }
    List<PolicySpec> policies =
        Stream.concat(
                Stream.of(LRU), SimulationSettings.policies(settings, "advise.policies").stream())
            .distinct()
            .toList();
    double audience = settings.get("advise.audience", Generate::parseAudience);
    double memoryPrice = settings.number("advise.memory-price", 0, 1e9);
    double trafficPrice = settings.number("advise.traffic-price", 0, 1e9);
    SimulationSettings.check(settings, policies.size());
    Workspace workspace = Workspace.open(context, directory);
    try (Change change = workspace.change()) {
      Workspace simulated = audience == 1 ? workspace : twin(workspace, audience);
      Simulator simulator = new Simulator(context, simulated, false);
      double floor = target.measure().applyAsDouble(unlimited(simulator));
      List<PolicySpec> usable = simulator.usable(policies, !settings.isDefault("advise.policies"));
      Map<PolicySpec, ResultRow> found =
          floor <= target.limit() ? search(simulator, usable, target) : Map.of();
      ResultRow lru = found.get(LRU);
      AdviceRows advice =
          new AdviceRows(
              (target.text() + " " + simulator.period().text()).strip(),
              audience,
              floor,
              lru == null ? Double.NaN : (double) lru.sizeBytes(),
              memoryPrice,
              trafficPrice);
      List<AdviceRow> rows =
          usable.stream()
              .map(policy -> advice.of(policy, found.get(policy)))
              .sorted(
                  Comparator.comparing(
                      AdviceRow::sizeBytes, Comparator.nullsLast(Comparator.naturalOrder())))
              .toList();
      change.write(CacheTables.ADVICE, rows);
      change.commit();
      return new Result(rows, simulator.failures());
    }
  }

  private static Target target(Settings settings) {
    if (settings.has("advise.target-miss") == settings.has("advise.target-bandwidth")) {
      throw new InputException(
          "Give one target: --target-miss 0.2, or --target-bandwidth 400Mbit.");
    }
    String scope =
        settings.text("simulate.partition").equals("none")
            ? ""
            : " under --partition " + settings.text("simulate.partition");
    if (settings.has("advise.target-miss")) {
      double ratio = settings.share("advise.target-miss");
      return new Target(
          "a miss ratio of " + Units.plain(ratio) + scope, ratio, ResultRow::missRatio);
    }
    double peak = settings.bytes("advise.target-bandwidth");
    return new Target(
        "a peak origin bandwidth of " + Units.formatBandwidth(peak) + scope,
        peak,
        ResultRow::peakBandwidth);
  }

  /** The larger audience is a synthetic twin, kept among the workspace's caches. */
  private Workspace twin(Workspace workspace, double audience) throws IOException {
    String folder =
        workspace
            .cache(workspace.manifest().revision())
            .child("twin-" + Units.plain(audience) + "x-" + context.settings().seed())
            .toString();
    if (!Workspace.at(context, folder).exists()) {
      Generate.like(context, directory).audience(audience).toWorkspace(folder);
    }
    return Workspace.open(context, folder);
  }

  /** A cache that holds the whole footprint has only the compulsory misses. */
  private static ResultRow unlimited(Simulator simulator) throws IOException {
    SimulationSpec simulation = spec(LRU, simulator.footprint().blocks(), simulator.footprint());
    ResultRow rows =
        simulator.run(List.of(simulation), "Finding the compulsory misses").get(simulation);
    if (rows == null) {
      throw new IllegalStateException(simulator.failures().get(0));
    }
    return rows;
  }

  /** The result at the smallest size, for each policy that meets the target. */
  private static Map<PolicySpec, ResultRow> search(
      Simulator simulator, List<PolicySpec> policies, Target target) throws IOException {
    Footprint footprint = simulator.footprint();
    Map<PolicySpec, SizeSearch> searches = new LinkedHashMap<>();
    policies.forEach(policy -> searches.put(policy, new SizeSearch(footprint.blocks())));
    Map<SimulationSpec, ResultRow> all = new HashMap<>();
    for (int round = 1; ; round++) {
      Map<SimulationSpec, Long> simulations = new LinkedHashMap<>();
      searches.forEach(
          (policy, search) ->
              search
                  .next()
                  .forEach(blocks -> simulations.put(spec(policy, blocks, footprint), blocks)));
      if (simulations.isEmpty()) {
        break;
      }
      all.putAll(
          simulator.run(List.copyOf(simulations.keySet()), "Searching sizes, round " + round));
      simulations.forEach(
          (simulation, blocks) ->
              requireNonNull(searches.get(simulation.policy()))
                  .record(
                      blocks,
                      all.containsKey(simulation)
                          && target.measure().applyAsDouble(all.get(simulation))
                              <= target.limit()));
    }
    Map<PolicySpec, ResultRow> found = new HashMap<>();
    searches.forEach(
        (policy, search) ->
            search
                .smallest()
                .ifPresent(
                    blocks ->
                        found.put(
                            policy, requireNonNull(all.get(spec(policy, blocks, footprint))))));
    return found;
  }

  /** The size is in bytes, as that many mean blocks take, since memory is what is bought. */
  private static SimulationSpec spec(PolicySpec policy, long blocks, Footprint footprint) {
    return new SimulationSpec(
        policy, CacheSize.parse(Capacity.ofBlocks(blocks).bytes(footprint) + "B"), 1);
  }
}
