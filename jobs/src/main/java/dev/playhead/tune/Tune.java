package dev.playhead.tune;

import static java.util.Objects.requireNonNull;

import com.typesafe.config.ConfigUtil;
import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.context.Settings;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.CacheSize;
import dev.playhead.row.ResultRow;
import dev.playhead.row.TuningRow;
import dev.playhead.simulate.ResultTables;
import dev.playhead.simulate.SimulationSettings;
import dev.playhead.simulate.SimulationSpec;
import dev.playhead.simulate.Simulator;
import dev.playhead.table.ExperimentTables;
import dev.playhead.trace.Units;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Tries a grid of a policy's parameters at each size. Every simulation goes to {@code results} and
 * {@code tuning}.
 */
public final class Tune {
  private final String directory;
  private Context context;

  /**
   * The verdict for one size. A ratio that is unknown is NaN.
   *
   * @param nearlyAsGood for each parameter, its range among the settings close to the best
   * @param chosenEarly the setting that was best on the earlier part of the log
   * @param chosenLateRatio its miss ratio on the later part
   * @param bestLateRatio the least there of any setting that ran to the end
   */
  public record Verdict(
      String size,
      String best,
      double missRatio,
      Map<String, String> nearlyAsGood,
      double defaultRatio,
      double lruRatio,
      String chosenEarly,
      double chosenLateRatio,
      double bestLateRatio,
      double defaultLateRatio) {}

  /** {@code work} is the requests replayed for the grid, as a share of what the full grid needs. */
  public record Result(
      String policy,
      String system,
      int settings,
      List<Verdict> verdicts,
      double work,
      int reusedCells,
      List<String> failures) {}

  public Tune(Context context, String workspace) {
    this.context = context;
    directory = workspace;
  }

  /** The policy, with any parameters that stay fixed. */
  public Tune policy(String policy) {
    context = context.with("tune.policy", policy);
    return this;
  }

  /** Values as on the command line: {@code 0.1,0.2}, {@code 0:1:0.1} or {@code 10:1000:log:5}. */
  public Tune grid(String parameter, String values) {
    context = context.with("tune.grid." + ConfigUtil.quoteString(parameter), values);
    return this;
  }

  public Tune sizes(String... sizes) {
    context = context.with("simulate.sizes", List.of(sizes));
    return this;
  }

  public Result execute() throws IOException {
    Settings settings = context.settings();
    if (!settings.has("tune.policy") || settings.map("tune.grid").isEmpty()) {
      throw new InputException(
          "Name a policy and what to vary, as in --policy abm --grid threshold=0:0.05:0.005, or a"
              + " grid file, as in --grid abm.");
    }
    PolicySpec base = PolicySpec.parse(settings.text("tune.policy"));
    List<Axis> axes =
        settings.map("tune.grid").entrySet().stream()
            .map(entry -> new Axis(base.parameter(entry.getKey()), entry.getValue()))
            .toList();
    List<CacheSize> sizes = SimulationSettings.sizes(settings);
    SimulationSettings.check(
        settings, axes.stream().mapToDouble(Axis::count).reduce(sizes.size(), (a, b) -> a * b));
    List<PolicySpec> grid = expand(base, axes);
    List<Halving.Round> rounds = settings.get("tune.search", search -> plan(search, grid.size()));
    double tolerance = settings.number("tune.tolerance", 0, 1);
    Workspace workspace = Workspace.open(context, directory);
    try (Change change = workspace.change()) {
      Simulator simulator = new Simulator(context, workspace, false);
      simulator.usable(List.of(base), true);
      List<PolicySpec> references = List.of(PolicySpec.parse(base.name()), PolicySpec.parse("lru"));
      Map<SimulationSpec, ResultRow> all = new LinkedHashMap<>();
      List<SimulationSpec> searched =
          search(
              simulator,
              SimulationSpec.grid(grid, sizes),
              SimulationSpec.grid(references, sizes),
              rounds,
              all);
      Scores scores = new Scores(all, searched, axes);
      List<TuningRow> rows = scores.rows();
      Set<List<String>> replaced =
          rows.stream().map(row -> List.of(row.policy(), row.size())).collect(Collectors.toSet());
      ResultTables.store(change, all.values());
      change.rewrite(
          ExperimentTables.TUNING,
          row -> !replaced.contains(List.of(row.policy(), row.size())),
          rows);
      change.commit();
      List<Verdict> verdicts =
          sizes.stream()
              .flatMap(
                  size ->
                      scores
                          .verdict(size, references.get(0), references.get(1), tolerance)
                          .stream())
              .toList();
      return new Result(
          base.name(),
          scores.system(),
          grid.size(),
          verdicts,
          scores.work(grid.size() * sizes.size()),
          simulator.reused(),
          simulator.failures());
    }
  }

  private List<Halving.Round> plan(String search, int settings) {
    if (!search.equals("grid") && !search.equals("halving")) {
      throw new InputException("'" + search + "' is neither grid nor halving.");
    }
    if (search.equals("halving") && settings < Halving.LEAST_SETTINGS) {
      context
          .progress()
          .warn(
              "Halving needs "
                  + Halving.LEAST_SETTINGS
                  + " settings to save work, so all "
                  + settings
                  + " run in full.");
    }
    return search.equals("grid") ? List.of(new Halving.Round(settings, 1)) : Halving.plan(settings);
  }

  private static List<PolicySpec> expand(PolicySpec base, List<Axis> axes) {
    List<PolicySpec> grid = List.of(base);
    for (Axis axis : axes) {
      grid =
          grid.stream()
              .flatMap(
                  spec ->
                      axis.values().stream()
                          .map(value -> spec.with(axis.parameter().name(), value)))
              .distinct()
              .toList();
    }
    return grid;
  }

  /**
   * Runs the rounds into {@code all}, and returns the grid's simulations among them. The references
   * join the last round.
   */
  private static List<SimulationSpec> search(
      Simulator simulator,
      List<SimulationSpec> grid,
      List<SimulationSpec> references,
      List<Halving.Round> rounds,
      Map<SimulationSpec, ResultRow> all)
      throws IOException {
    List<SimulationSpec> searched = new ArrayList<>();
    List<SimulationSpec> ranked = grid;
    for (Halving.Round round : rounds) {
      Map<CacheSize, Integer> taken = new HashMap<>();
      List<SimulationSpec> simulations =
          ranked.stream()
              .filter(
                  simulation -> taken.merge(simulation.size(), 1, Integer::sum) <= round.settings())
              .map(
                  simulation ->
                      new SimulationSpec(simulation.policy(), simulation.size(), round.portion()))
              .toList();
      boolean last = round.portion() == 1;
      all.putAll(
          simulator.run(
              last
                  ? Stream.concat(simulations.stream(), references.stream()).toList()
                  : simulations,
              last
                  ? "Tuning"
                  : "Tuning on the first " + Units.formatPercent(round.portion()) + " of the log"));
      ranked =
          simulations.stream()
              .filter(all::containsKey)
              .sorted(
                  Comparator.comparingDouble(
                      simulation -> requireNonNull(all.get(simulation)).missRatio()))
              .toList();
      simulations.stream().filter(all::containsKey).forEach(searched::add);
    }
    return searched;
  }
}
