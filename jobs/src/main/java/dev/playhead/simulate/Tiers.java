package dev.playhead.simulate;

import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.context.Settings;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.CacheSize;
import dev.playhead.replay.cache.Counts;
import dev.playhead.replay.cache.Outcome;
import dev.playhead.replay.cache.Simulation;
import dev.playhead.replay.requests.Span;
import dev.playhead.replay.requests.Trace;
import dev.playhead.row.ResultRow;
import dev.playhead.row.TierRow;
import dev.playhead.table.CacheTables;
import dev.playhead.tasks.Producer;
import dev.playhead.tasks.Tasks;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.Manifest;
import dev.playhead.workspace.TimeSteps;
import dev.playhead.workspace.Workspace;
import dev.playhead.workspace.spans.SortedSpans;
import dev.playhead.workspace.spans.SpanRow;
import dev.playhead.workspace.spans.TraceFiles;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Simulates a cache at each server in front of one shared cache, which sees only their misses.
 * Writes {@code tiers}. Both tiers run the same policy.
 */
public final class Tiers {
  private final Context context;
  private final String directory;

  private record Shared(Counts counts, double peakBandwidth) implements Serializable {}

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
    Scenario scenario = Scenario.of(settings);
    if (scenario.sample() < 1) {
      throw new InputException("--shared needs the whole log. Leave --sample out.");
    }
    Workspace workspace = Workspace.open(context, directory);
    try (Change change = workspace.change()) {
      Simulator simulator = new Simulator(context, workspace, false);

      Map<SimulationSpec, ResultRow> edges =
          simulator.run(simulator.grid(), "Simulating the edges");
      if (!simulator.failures().isEmpty()) {
        throw new IllegalStateException(simulator.failures().get(0));
      }
      List<TierRow> rows = new ArrayList<>();
      for (Map.Entry<SimulationSpec, ResultRow> edge : edges.entrySet()) {
        List<Shared> shared =
            shared(
                edge.getKey(),
                sharedSizes,
                simulator.planner(),
                workspace.manifest(),
                change.staging().child("misses"));
        IntStream.range(0, shared.size())
            .forEach(i -> rows.add(row(edge.getValue(), sharedSizes.get(i), shared.get(i))));
      }
      Set<List<String>> replaced = rows.stream().map(Tiers::key).collect(Collectors.toSet());
      ResultTables.store(change, edges.values());
      change.rewrite(CacheTables.TIERS, row -> !replaced.contains(key(row)), rows);
      change.commit();
      return rows;
    }
  }

  /** Runs the edges again to sort their misses by time, and replays those at each shared size. */
  private List<Shared> shared(
      SimulationSpec simulation,
      List<CacheSize> sizes,
      TaskPlanner planner,
      Manifest manifest,
      Location folder)
      throws IOException {
    List<Producer<SpanRow>> misses = new ArrayList<>();
    for (TraceFiles input : planner.spans().traces()) {
      SimulationTask task = planner.task(simulation, input);
      int edge = misses.size();
      misses.add(rows -> emitMisses(task, edge, rows));
    }
    JavaSparkContext spark = context.begin("Simulating the shared cache behind " + simulation);
    SortedSpans replay =
        SortedSpans.write(
            spark,
            folder,
            misses,
            planner.spans().traces().stream().mapToLong(edge -> edge.cache.blockRequests()).sum(),
            TimeSteps.over(manifest.totals()));
    TraceFiles input = new TraceFiles(folder, replay.caches().get(0), manifest);
    List<SimulationTask> tasks = new ArrayList<>();
    for (CacheSize size : sizes) {
      tasks.add(planner.task(new SimulationSpec(simulation.policy(), size, 1), input));
    }
    List<Shared> outcomes = Tasks.map(spark, tasks, Tiers::runShared);
    folder.delete();
    return outcomes;
  }

  private static Shared runShared(SimulationTask task) throws IOException {
    SimulationTask.Result result = task.run(Set.of());
    Outcome outcome = result.outcome();
    if (outcome == null) {
      throw new IllegalStateException(task.policy() + " failed: " + result.failure());
    }
    return new Shared(outcome.counts(), outcome.bandwidth().peak());
  }

  /** An edge asks for the absent blocks of a request together. */
  private static void emitMisses(SimulationTask task, int edge, Consumer<SpanRow> rows)
      throws IOException {
    Trace trace = task.input().trace();
    Simulation simulation =
        new Simulation(trace, PolicySpec.parse(task.policy()), task.capacity(), task.measures());
    AtomicLong order = new AtomicLong();
    trace.replay(
        batch -> {
          for (int n = 0, missed = simulation.serve(batch); n < missed; n++) {
            int request = simulation.miss(n);
            int block = batch.block(request);

            Span span =
                new Span(
                    trace.tracks().get(trace.blocks().video(block)),
                    simulation.startsMiss(n) ? Span.Kind.REQUEST : Span.Kind.PIECE,
                    batch.session(request),
                    false,
                    trace.blocks().position(block),
                    1,
                    trace.blocks().bytes(block),
                    Span.Timing.at(batch.timeMicros(request)),
                    Span.NO_STOP);
            rows.accept(SpanRow.of("", span, edge, order.incrementAndGet()));
          }
        });
  }

  private static TierRow row(ResultRow edge, CacheSize size, Shared shared) {
    Counts counts = shared.counts();
    return new TierRow(
        edge.policy(),
        edge.parameters(),
        edge.size(),
        size.text(),
        edge.requests(),
        edge.misses(),
        counts.misses(),
        edge.missRatio(),
        counts.missRatio(),
        (double) counts.misses() / Math.max(1, edge.requests()),
        counts.missedBytes(),
        shared.peakBandwidth(),
        edge.label(),
        edge.scenario());
  }

  private static List<String> key(TierRow row) {
    return List.of(
        row.policy(),
        row.parameters(),
        row.edgeSize(),
        row.sharedSize(),
        Objects.requireNonNullElse(row.scenario(), "server"));
  }
}
