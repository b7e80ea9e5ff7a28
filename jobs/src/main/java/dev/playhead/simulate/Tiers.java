package dev.playhead.simulate;

import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.context.Settings;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.CacheSize;
import dev.playhead.replay.cache.Costs;
import dev.playhead.replay.cache.Counts;
import dev.playhead.replay.cache.Outcome;
import dev.playhead.replay.cache.Simulation;
import dev.playhead.replay.requests.Footprint;
import dev.playhead.replay.requests.Trace;
import dev.playhead.row.ResultRow;
import dev.playhead.row.TierRow;
import dev.playhead.table.CacheTables;
import dev.playhead.tasks.Producer;
import dev.playhead.tasks.Tasks;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.Manifest;
import dev.playhead.workspace.ObjectFiles;
import dev.playhead.workspace.TimeSteps;
import dev.playhead.workspace.Workspace;
import dev.playhead.workspace.spans.SortedSpans;
import dev.playhead.workspace.spans.SpanRow;
import dev.playhead.workspace.spans.TraceFiles;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Simulates a cache at each server in front of one shared cache, which sees only what they fetch.
 * Writes {@code tiers}.
 */
public final class Tiers {
  private final Context context;
  private final String directory;

  private record Shared(Counts counts, Costs costs, double peakBandwidth) implements Serializable {}

  /** One simulation of all the edges, and their fetches in order of time. */
  private record Edges(ResultRow result, TraceFiles fetches) {}

  /**
   * The sizes of {@code simulate.sizes} are those of each edge, and {@code simulate.shared} has the
   * shared ones.
   */
  public Tiers(Context context, String workspace) {
    if (!context.settings().isDefault("simulate.partition")
        && !context.settings().text("simulate.partition").equals("server")) {
      throw new InputException("--shared puts a cache at each server. Leave --partition out.");
    }
    this.context = context.with("simulate.partition", "server");
    directory = workspace;
  }

  public List<TierRow> execute() throws IOException {
    Settings settings = context.settings();
    new Simulate(context, directory).validate();
    List<CacheSize> sharedSizes = settings.list("simulate.shared", CacheSize::parse);
    List<PolicySpec> sharedPolicies =
        settings.has("simulate.shared-policies")
            ? SimulationSettings.policies(settings, "simulate.shared-policies")
            : List.of();
    if (Scenario.of(settings).sample() < 1) {
      throw new InputException("--shared needs the whole log. Leave --sample out.");
    }
    Workspace workspace = Workspace.open(context, directory);
    try (Change change = workspace.change()) {
      Simulator simulator = new Simulator(context, workspace, false);
      List<PolicySpec> behind = simulator.usable(sharedPolicies, true);
      List<SimulationSpec> grid = simulator.grid();
      TaskPlanner planner = simulator.planner();
      SimulationSettings.requireWithinLimit(settings, grid.size(), planner.spans().traces().size());
      Location folder = change.staging().child("edges");
      List<ResultRow> results = new ArrayList<>();
      List<TierRow> rows = new ArrayList<>();
      for (SimulationSpec edge : grid) {
        Edges edges = edges(edge, planner, workspace.manifest(), folder);
        results.add(edges.result());
        List<SimulationSpec> specs =
            SimulationSpec.grid(behind.isEmpty() ? List.of(edge.policy()) : behind, sharedSizes);
        List<Shared> shared = shared(specs, planner, edges.fetches());
        IntStream.range(0, specs.size())
            .forEach(i -> rows.add(row(edges.result(), specs.get(i), shared.get(i))));
        folder.delete();
      }
      Set<List<String>> replaced = rows.stream().map(Tiers::key).collect(Collectors.toSet());
      ResultTables.store(change, results);
      change.rewrite(CacheTables.TIERS, row -> !replaced.contains(key(row)), rows);
      change.commit();
      return rows;
    }
  }

  /** Each edge runs once. Its fetches go into a sort, and its outcome into a file. */
  private Edges edges(SimulationSpec spec, TaskPlanner planner, Manifest manifest, Location folder)
      throws IOException {
    List<TraceFiles> inputs = planner.spans().traces();
    List<SimulationTask> tasks = inputs.stream().map(input -> planner.task(spec, input)).toList();
    var unused = TaskPlanner.requireMemory(tasks, context.cluster().executorBytes());
    Location outcomes = folder.child("outcomes");
    List<Producer<SpanRow>> fetches = new ArrayList<>();
    for (SimulationTask task : tasks) {
      int edge = fetches.size();
      fetches.add(
          rows ->
              ObjectFiles.write(
                  outcomes.child(Integer.toString(edge)),
                  TaskMemory.within(task.memoryBytes(), () -> runEdge(task, edge, rows))));
    }
    JavaSparkContext spark = context.begin("Simulating the edges: " + spec);
    SortedSpans sorted =
        SortedSpans.write(
            spark,
            folder,
            fetches,
            inputs.stream().mapToLong(edge -> edge.cache.blockRequests()).sum(),
            TimeSteps.over(planner.totals()));
    Scenario scenario = planner.scenario();
    Footprint footprint = planner.totals().footprint();
    String policy = spec.policy().toString();
    CacheSize size = spec.size();
    ResultRow result =
        Tasks.map(
                spark,
                List.of(tasks.size()),
                count ->
                    SimulationRows.of(
                            new SimulationSpec(PolicySpec.parse(policy), size, 1),
                            scenario,
                            FanOut.sum(outcomes, count),
                            footprint,
                            null,
                            false)
                        .result())
            .get(0);
    return new Edges(result, new TraceFiles(folder, sorted.caches().get(0), manifest));
  }

  private static Outcome runEdge(SimulationTask task, int edge, Consumer<SpanRow> rows)
      throws IOException {
    Trace trace = task.input().trace();
    Simulation simulation =
        new Simulation(trace, PolicySpec.parse(task.policy()), task.capacity(), task.measures());
    AtomicLong order = new AtomicLong();
    trace.replay(
        batch -> {
          simulation.serve(batch);
          simulation.forward(
              batch, span -> rows.accept(SpanRow.of("", span, edge, order.incrementAndGet())));
        });
    return simulation.finish();
  }

  private List<Shared> shared(List<SimulationSpec> specs, TaskPlanner planner, TraceFiles fetches) {
    return Tasks.map(
        context.begin("Simulating the shared cache"),
        specs.stream().map(spec -> planner.task(spec, fetches)).toList(),
        Tiers::runShared);
  }

  private static Shared runShared(SimulationTask task) throws IOException {
    SimulationTask.Result result = task.run(Set.of());
    Outcome outcome = result.outcome();
    if (outcome == null) {
      throw new IllegalStateException(task.policy() + " failed: " + result.failure());
    }
    return new Shared(outcome.counts(), outcome.costs(), outcome.bandwidth().peak());
  }

  private static TierRow row(ResultRow edge, SimulationSpec spec, Shared shared) {
    Counts counts = shared.counts();
    return new TierRow(
        edge.policy(),
        edge.parameters(),
        edge.size(),
        spec.size().text(),
        edge.requests(),
        edge.misses(),
        counts.misses(),
        edge.missRatio(),
        counts.missRatio(),
        (double) counts.misses() / Math.max(1, edge.requests()),
        counts.missedBytes(),
        shared.peakBandwidth(),
        edge.label(),
        edge.scenario(),
        spec.policy().toString(),
        shared.costs().originRequests(),
        edge.writtenBytes(),
        shared.costs().writtenBytes());
  }

  private static List<String> key(TierRow row) {
    return List.of(
        row.policy(),
        row.parameters(),
        row.edgeSize(),
        row.sharedSize(),
        Objects.requireNonNullElse(row.scenario(), "server"),
        Objects.requireNonNullElse(row.sharedLabel(), row.label()));
  }
}
