package dev.playhead.simulate;

import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.context.Settings;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.CacheSize;
import dev.playhead.replay.cache.Costs;
import dev.playhead.replay.cache.Counts;
import dev.playhead.replay.cache.Demand;
import dev.playhead.replay.cache.Simulation;
import dev.playhead.replay.requests.Footprint;
import dev.playhead.row.ResultRow;
import dev.playhead.row.TierRow;
import dev.playhead.table.CacheTables;
import dev.playhead.tasks.Producer;
import dev.playhead.tasks.Tasks;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.ObjectFiles;
import dev.playhead.workspace.Recipe;
import dev.playhead.workspace.Workspace;
import dev.playhead.workspace.traces.CompiledTraces;
import dev.playhead.workspace.traces.SpanRow;
import dev.playhead.workspace.traces.Spans;
import dev.playhead.workspace.traces.TraceFiles;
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
      SimulationSettings.requireWithinLimit(settings, grid.size(), simulator.traces().size());
      Location folder = change.staging().child("edges");
      List<ResultRow> results = new ArrayList<>();
      List<TierRow> rows = new ArrayList<>();
      for (SimulationSpec edge : grid) {
        Edges edges = edges(edge, simulator, folder);
        results.add(edges.result());
        List<SimulationSpec> specs =
            SimulationSpec.grid(behind.isEmpty() ? List.of(edge.policy()) : behind, sharedSizes);
        List<Shared> shared = shared(specs, simulator, edges.fetches());
        IntStream.range(0, specs.size())
            .forEach(i -> rows.add(row(edges.result(), specs.get(i), shared.get(i))));
        folder.delete();
      }
      Set<List<String>> replaced = rows.stream().map(Tiers::key).collect(Collectors.toSet());
      ResultTables.store(change, results);
      change.rewrite(CacheTables.TIERS, row -> !replaced.contains(key(row)), rows);
      Recipe.SIMULATE.keep(change, context.settings());
      change.commit();
      return rows;
    }
  }

  /** Each edge runs once. Its fetches go into a trace, and its outcome into a file. */
  private Edges edges(SimulationSpec spec, Simulator simulator, Location folder)
      throws IOException {
    TaskPlanner planner = simulator.planner();
    List<TraceFiles> inputs = simulator.traces();
    Location outcomes = folder.child("outcomes");
    List<Producer<SpanRow>> fetches = new ArrayList<>();
    for (TraceFiles input : inputs) {
      int number = fetches.size();
      Replay replay = planner.replay(spec, input);
      Location file = outcomes.child(Integer.toString(number));
      simulator.runner().requireFits(replay.needs());
      fetches.add(rows -> new Edge(replay, number, file, rows).run());
    }
    JavaSparkContext spark = context.begin("Simulating the edges: " + spec);
    CompiledTraces fetched =
        planner
            .traces()
            .compileFetches(
                spark,
                folder,
                new Spans(
                    fetches,
                    false,
                    inputs.stream().mapToLong(edge -> edge.cache.blockRequests()).sum(),
                    1,
                    List.of()));
    Scenario scenario = planner.scenario();
    Footprint footprint = planner.totals().footprint();
    String policy = spec.policy().toString();
    CacheSize size = spec.size();
    ResultRow result =
        Tasks.map(
                spark,
                List.of(inputs.size()),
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
    return new Edges(result, fetched.traces().get(0));
  }

  /** It runs within the first step of compiling the shared cache's trace, and so never travels. */
  private record Edge(Replay replay, int number, Location outcome, Consumer<SpanRow> fetches)
      implements Cell<Boolean> {
    void run() throws IOException {
      Pass.Reply reply = new Pass(List.of(this)).run(Set.of(), true).get(0);
      if (reply.value() == null) {
        throw new IllegalStateException(replay.policy() + " failed: " + reply.failure());
      }
    }

    @Override
    public Needs needs() {
      return replay.needs();
    }

    @Override
    public Running<Boolean> start(Demand demand) {
      Simulation simulation = replay.start(demand);
      AtomicLong order = new AtomicLong();
      return new Running<>(
          batch -> {
            simulation.serve(batch);
            simulation.forward(
                batch,
                span ->
                    fetches.accept(new SpanRow("", span, number, order.incrementAndGet(), null)));
          },
          () -> {
            ObjectFiles.write(outcome, simulation.finish());
            return true;
          });
    }
  }

  private static List<Shared> shared(
      List<SimulationSpec> specs, Simulator simulator, TraceFiles fetches) throws IOException {
    List<Runner.Pending<Shared>> results = new ArrayList<>();
    for (SimulationSpec spec : specs) {
      results.add(
          simulator
              .runner()
              .add(
                  simulator
                      .planner()
                      .replay(spec, fetches)
                      .giving(
                          outcome ->
                              new Shared(
                                  outcome.counts(), outcome.costs(), outcome.bandwidth().peak()))));
    }
    simulator.runner().run("Simulating the shared cache");
    return results.stream().map(Runner.Pending::require).toList();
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
