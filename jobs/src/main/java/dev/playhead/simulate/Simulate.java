package dev.playhead.simulate;

import dev.playhead.context.Context;
import dev.playhead.context.Settings;
import dev.playhead.replay.cache.LruCurve;
import dev.playhead.replay.requests.Trace;
import dev.playhead.row.CurveRow;
import dev.playhead.row.ResultRow;
import dev.playhead.table.CacheTables;
import dev.playhead.tasks.Tasks;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Workspace;
import dev.playhead.workspace.spans.TraceFiles;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Simulates each policy at each size, and adds the simulations to {@code results}. */
public final class Simulate {
  private static final int CURVE_POINTS = 1000;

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

  public Result execute() throws IOException {
    validate();
    Settings settings = context.settings();
    Workspace workspace = Workspace.open(context, directory);
    try (Change change = workspace.change()) {
      Simulator simulator = new Simulator(context, workspace, true);

      Map<SimulationSpec, ResultRow> rows = simulator.run(simulator.grid(), "Simulating");
      ResultTables.store(change, rows.values());
      ResultTables.storeDetails(
          context.begin("Writing the results"),
          change,
          rows.values(),
          rows.keySet().stream().map(simulator::checkpoint).toList());
      if (settings.flag("simulate.lru-curve")
          && Scenario.of(settings).isExactAndWhole()
          && !workspace.has(CacheTables.LRU_CURVE)) {
        List<TraceFiles> inputs = simulator.planner().spans().traces();
        change.write(
            CacheTables.LRU_CURVE,
            Tasks.map(
                    context.begin("Computing the LRU curve"), inputs, input -> curve(input.trace()))
                .get(0));
      }
      change.commit();
      return new Result(List.copyOf(rows.values()), simulator.failures());
    }
  }

  /** Every size of a small footprint; of a large one, points at even and at growing distances. */
  private static List<CurveRow> curve(Trace trace) {
    LruCurve curve = LruCurve.of(trace);
    double steps = curve.steps();
    long largestBlock =
        IntStream.range(0, curve.steps()).mapToLong(trace.blocks()::bytes).max().orElse(0);
    return IntStream.rangeClosed(0, CURVE_POINTS)
        .flatMap(
            point ->
                IntStream.of(
                    (int) Math.round(steps * point / CURVE_POINTS),
                    (int) Math.round(StrictMath.pow(steps, (double) point / CURVE_POINTS))))
        .distinct()
        .sorted()
        .filter(step -> curve.sizeBytes(step) >= largestBlock)
        .mapToObj(
            step ->
                new CurveRow(
                    step,
                    curve.sizeBytes(step),
                    curve.misses(step),
                    (double) curve.misses(step) / trace.requests()))
        .toList();
  }
}
