package dev.playhead.simulate;

import dev.playhead.api.Internal;
import dev.playhead.context.Context;
import dev.playhead.context.Progress;
import dev.playhead.policy.PolicyType;
import dev.playhead.policy.registry.Policies;
import dev.playhead.row.BandwidthRow;
import dev.playhead.row.CellRow;
import dev.playhead.row.IndicatorRow;
import dev.playhead.row.ResultRow;
import dev.playhead.row.VideoMissRow;
import dev.playhead.table.CacheTables;
import dev.playhead.table.Table;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.Units;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.Runs;
import dev.playhead.workspace.TaskOutput;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;

/** Adds simulations to the workspace's tables, in place of equal ones. */
@Internal
public final class ResultTables {
  private static final List<Table<? extends CellRow>> DETAILS =
      List.of(CacheTables.VIDEO_MISSES, CacheTables.BANDWIDTH, CacheTables.INDICATORS);
  private static final int SIMULATIONS_PER_FILE = 200;

  private ResultTables() {}

  /** Stores them as those of that run, and returns them so. */
  public static List<ResultRow> store(
      Context context, Workspace workspace, Change change, Collection<ResultRow> rows, String run)
      throws IOException {
    Set<List<String>> replaced = keys(rows);
    List<ResultRow> kept =
        workspace.read(CacheTables.RESULTS).stream()
            .filter(row -> !replaced.contains(row.cell()))
            .toList();
    for (PolicyType provided : Policies.provided()) {
      Set<String> others = Runs.ofOtherBuilds(workspace, provided);
      long stale =
          kept.stream()
              .filter(
                  row ->
                      row.policy().equals(provided.name())
                          && (row.run() == null || others.contains(row.run())))
              .count();
      if (stale > 0 && rows.stream().anyMatch(row -> row.policy().equals(provided.name()))) {
        context
            .progress()
            .warn(
                "The table results also has "
                    + Units.formatCount(stale, "row")
                    + " from another build of "
                    + provided.name()
                    + ". Its column run tells them apart.");
      }
    }
    List<ResultRow> named =
        rows.stream().map(row -> CacheTables.RESULTS.with(row, "run", run)).toList();
    change.write(CacheTables.RESULTS, Stream.concat(kept.stream(), named.stream()).toList());
    return named;
  }

  /** Tasks copy the details from the simulations' checkpoints. */
  static void storeDetails(
      JavaSparkContext spark,
      Change change,
      Collection<ResultRow> rows,
      List<Checkpoint> checkpoints)
      throws IOException {
    storeDetails(spark, change, rows, checkpoints, DETAILS);
  }

  private static void storeDetails(
      JavaSparkContext spark,
      Change change,
      Collection<ResultRow> rows,
      List<Checkpoint> checkpoints,
      List<Table<? extends CellRow>> tables)
      throws IOException {
    Set<List<String>> replaced = keys(rows);
    for (Table<? extends CellRow> table : tables) {
      change.removeRows(spark, table, row -> replaced.contains(row.cell()));
    }
    Location staging = change.staging();
    boolean onlyIndicators = !tables.equals(DETAILS);
    change.add(
        List.copyOf(tables),
        Tasks.map(
                spark,
                Tasks.pack(checkpoints, checkpoint -> 1, SIMULATIONS_PER_FILE),
                batch -> copy(batch, staging, onlyIndicators))
            .stream()
            .flatMap(List::stream)
            .toList());
  }

  /**
   * Replays those settings of ABM once more to store their δ over time, which a search does not
   * record.
   */
  public static void storeIndicators(
      Context context, Workspace workspace, Change change, List<SimulationSpec> specs)
      throws IOException {
    context.progress().step("Measuring δ under the best settings");
    // The search has given any warning already.
    Simulator simulator = new Simulator(context.withProgress(Progress.SILENT), workspace, true);
    Map<SimulationSpec, ResultRow> rows = simulator.run(specs, "Measuring δ");
    storeDetails(
        context.begin("Writing the results"),
        change,
        rows.values(),
        rows.keySet().stream().map(simulator::checkpoint).toList(),
        List.of(CacheTables.INDICATORS));
  }

  private static Set<List<String>> keys(Collection<ResultRow> rows) {
    return rows.stream().map(ResultRow::cell).collect(Collectors.toSet());
  }

  private static List<TaskOutput.Written> copy(
      List<Checkpoint> checkpoints, Location staging, boolean onlyIndicators) throws IOException {
    try (TaskOutput output = new TaskOutput(staging)) {
      Consumer<VideoMissRow> videos = output.to(CacheTables.VIDEO_MISSES);
      Consumer<BandwidthRow> bandwidth = output.to(CacheTables.BANDWIDTH);
      Consumer<IndicatorRow> indicators = output.to(CacheTables.INDICATORS);

      for (Checkpoint checkpoint : checkpoints) {
        SimulationRows rows =
            checkpoint
                .find()
                .orElseThrow(
                    () ->
                        new IOException(
                            checkpoint.file()
                                + " is missing. All executors must share the workspace"));
        if (!onlyIndicators) {
          rows.videos().forEach(videos);
          rows.bandwidth().forEach(bandwidth);
        }
        rows.indicators().forEach(indicators);
      }
      return output.finish();
    }
  }
}
