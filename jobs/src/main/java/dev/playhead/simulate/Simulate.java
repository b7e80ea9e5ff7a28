package dev.playhead.simulate;

import dev.playhead.api.Internal;
import dev.playhead.context.Context;
import dev.playhead.context.Progress;
import dev.playhead.context.Settings;
import dev.playhead.row.CurveRow;
import dev.playhead.row.ResultRow;
import dev.playhead.table.CacheTables;
import dev.playhead.trace.Units;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.MissingStops;
import dev.playhead.workspace.Recipe;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Simulates each policy at each size, and adds the simulations to {@code results}. */
public final class Simulate {

  private final String directory;
  private Context context;

  /**
   * The simulations of this run.
   *
   * @param failures one line for each simulation whose policy failed
   */
  public record Result(List<ResultRow> rows, List<String> failures) {}

  public Simulate(Context context, String workspace) {
    this.context = context;
    directory = workspace;
  }

  /** Each as on the command line: {@code lru}, {@code abm:threshold=0.02}. */
  public Simulate policies(String... policies) {
    context = context.with("simulate.policies", List.of(policies));
    return this;
  }

  /** Each as on the command line: {@code 5000}, {@code 4GiB}, {@code 1%}. */
  public Simulate sizes(String... sizes) {
    context = context.with("simulate.sizes", List.of(sizes));
    return this;
  }

  public Simulate partition(String partitioning) {
    context = context.with("simulate.partition", partitioning);
    return this;
  }

  /** Refuses bad settings without Spark or a workspace. */
  public void validate() {
    Settings settings = context.settings();
    SimulationSettings.check(
        settings,
        (double) SimulationSettings.policies(settings, "simulate.policies").size()
            * SimulationSettings.sizes(settings).size());
  }

  /** Refuses settings that the workspace's log cannot be simulated with. It replays nothing. */
  @Internal
  public void requireFeasible() throws IOException {
    Workspace workspace = Workspace.open(context, directory);
    try (Change unused = workspace.change()) {
      var grid = new Simulator(context.withProgress(Progress.SILENT), workspace, false).grid();
      SimulationSettings.check(context.settings(), grid.size());
    }
  }

  public Result execute() throws IOException {
    validate();
    Workspace workspace = Workspace.open(context, directory);
    try (Change change = workspace.change()) {
      Simulator simulator = new Simulator(context, workspace, true);

      List<SimulationSpec> grid = simulator.grid();
      Runner.Pending<List<CurveRow>> curve = askForCurve(workspace, simulator);
      Map<SimulationSpec, ResultRow> rows = simulator.run(grid, "Simulating");
      simulator.runner().run("Computing the LRU curve");
      List<ResultRow> stored =
          ResultTables.store(
              context,
              workspace,
              change,
              rows.values(),
              Recipe.SIMULATE.keep(change, context.settings()));
      ResultTables.storeDetails(
          context.begin("Writing the results"),
          change,
          rows.values(),
          rows.keySet().stream().map(simulator::checkpoint).toList());
      if (curve != null && curve.value() != null) {
        change.write(CacheTables.LRU_CURVE, curve.require());
      } else if (curve != null) {
        context.progress().warn("The LRU curve is left out, since it failed: " + curve.failure());
      }
      ServerCurve.update(context, workspace, change);

      MissingStops.caveat(workspace, stored).ifPresent(context.progress()::warn);
      change.commit();
      return new Result(stored, simulator.failures());
    }
  }

  /** Null unless the curve is wanted, is not there yet, and fits the memory. */
  private Runner.@Nullable Pending<List<CurveRow>> askForCurve(
      Workspace workspace, Simulator simulator) throws IOException {
    Settings settings = context.settings();
    if (!settings.flag("simulate.lru-curve")
        || !Scenario.of(settings).isExactAndWhole()
        || workspace.has(CacheTables.LRU_CURVE)) {
      return null;
    }
    CurveCell cell = new CurveCell(simulator.traces().get(0), simulator.planner().measures(1));
    if (!simulator.runner().fits(cell.needs())) {
      context
          .progress()
          .warn(
              "The LRU curve is left out, since it needs about "
                  + Units.formatBytes((double) cell.needs().memoryBytes())
                  + ". Raise the heap (PLAYHEAD_HEAP, or spark.executor.memory on a cluster).");
      return null;
    }
    return simulator.runner().add(cell);
  }
}
