package dev.playhead.tune;

import com.typesafe.config.ConfigUtil;
import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.context.Settings;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.CacheSize;
import dev.playhead.row.GainRow;
import dev.playhead.row.TuningRow;
import dev.playhead.row.ValidationRow;
import dev.playhead.simulate.Course;
import dev.playhead.simulate.ResultTables;
import dev.playhead.simulate.SimulationSettings;
import dev.playhead.simulate.SimulationSpec;
import dev.playhead.simulate.Simulator;
import dev.playhead.table.ExperimentTables;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Recipe;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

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
   * @param gain the scores by the objective, and whether the gain over the default is real
   * @param periods the periods on which that gain was measured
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
      double defaultLateRatio,
      GainRow gain,
      List<ValidationRow> periods) {}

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

  /** {@code miss-ratio}, {@code byte-miss-ratio} or {@code peak-bandwidth}. */
  public Tune objective(String objective) {
    context = context.with("tune.objective", objective);
    return this;
  }

  public Result execute() throws IOException {
    Settings settings = context.settings();
    Grid asked = Grid.of(settings);
    List<CacheSize> sizes = SimulationSettings.sizes(settings);
    SimulationSettings.check(settings, asked.count() * sizes.size());
    boolean halving = settings.get("tune.search", Tune::isHalving);
    Objective objective = settings.get("tune.objective", Objective::parse);
    double tolerance = settings.number("tune.tolerance", 0, 1);
    int periods = settings.integer("tune.periods", 2, 20);
    Workspace workspace = Workspace.open(context, directory);
    try (Change change = workspace.change()) {
      Simulator simulator = new Simulator(context, workspace, false);
      simulator.usable(List.of(asked.base()), true);
      Grid grid = asked.resolved(context, workspace, sizes);
      List<PolicySpec> policies = grid.settings();
      Search search =
          Search.run(
              simulator,
              SimulationSpec.grid(policies, sizes),
              SimulationSpec.grid(Scores.references(grid), sizes),
              halving
                  ? halve(policies.size(), simulator)
                  : List.of(new Halving.Round(policies.size(), 1)),
              objective);
      Map<SimulationSpec, Course> courses =
          Course.read(
              context,
              simulator,
              search.all().keySet().stream().filter(spec -> spec.portion() == 1).toList());
      List<Scores> scores =
          sizes.stream()
              .filter(size -> !search.finalists(size).isEmpty())
              .map(size -> new Scores(search, grid, objective, size))
              .toList();
      List<Verdict> verdicts =
          scores.stream()
              .map(
                  atSize ->
                      atSize.verdict(
                          courses,
                          new Validation.Plan(
                              objective, periods, search.seen(atSize.size()), settings.seed()),
                          tolerance))
              .toList();
      ResultTables.store(
          context, workspace, change, search.all().values(), Recipe.TUNE.keep(change, settings));
      store(change, scores.stream().flatMap(atSize -> atSize.rows().stream()).toList(), verdicts);

      if (grid.base().name().equals("abm")) {
        ResultTables.storeIndicators(
            context, workspace, change, scores.stream().map(Scores::best).toList());
      }
      change.commit();
      return new Result(
          grid.base().name(),
          search.system(),
          policies.size(),
          verdicts,
          search.work() / (policies.size() * sizes.size()),
          simulator.reused(),
          simulator.failures());
    }
  }

  private static boolean isHalving(String search) {
    if (!search.equals("grid") && !search.equals("halving")) {
      throw new InputException("'" + search + "' is neither grid nor halving.");
    }
    return search.equals("halving");
  }

  private List<Halving.Round> halve(int settings, Simulator simulator) throws IOException {
    List<Halving.Round> rounds = Halving.plan(settings, Course.warmupShare(simulator));
    if (rounds.size() == 1) {
      context
          .progress()
          .warn(
              "Halving needs "
                  + (settings < Halving.LEAST_SETTINGS
                      ? Halving.LEAST_SETTINGS + " settings"
                      : "a shorter --warmup")
                  + " to save work, so all "
                  + settings
                  + " run in full.");
    }
    return rounds;
  }

  /** In place of the earlier search of the same policy and size. */
  private static void store(Change change, List<TuningRow> rows, List<Verdict> verdicts)
      throws IOException {
    Set<List<String>> replaced =
        rows.stream().map(row -> List.of(row.policy(), row.size())).collect(Collectors.toSet());
    change.rewrite(
        ExperimentTables.TUNING,
        row -> !replaced.contains(List.of(row.policy(), row.size())),
        rows);
    change.rewrite(
        ExperimentTables.GAINS,
        row -> !replaced.contains(List.of(row.policy(), row.size())),
        verdicts.stream().map(Verdict::gain).toList());
    change.rewrite(
        ExperimentTables.VALIDATION,
        row -> !replaced.contains(List.of(row.policy(), row.size())),
        verdicts.stream().flatMap(verdict -> verdict.periods().stream()).toList());
  }
}
