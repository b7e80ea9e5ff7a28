package dev.playhead.simulate;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.playhead.api.InputException;
import dev.playhead.api.Internal;
import dev.playhead.context.Context;
import dev.playhead.context.Settings;
import dev.playhead.context.Version;
import dev.playhead.policy.PolicyType;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.CacheSize;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.cache.Measures;
import dev.playhead.replay.cache.Outcome;
import dev.playhead.replay.requests.Footprint;
import dev.playhead.table.Tables;
import dev.playhead.tasks.Producer;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.CatalogueEntry;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Units;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.Manifest;
import dev.playhead.workspace.TimeSteps;
import dev.playhead.workspace.Workspace;
import dev.playhead.workspace.spans.SortedSpans;
import dev.playhead.workspace.spans.SpanRow;
import dev.playhead.workspace.spans.TraceFiles;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.io.function.Uncheck;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * Runs cells on a workspace as Spark tasks, longest first. Each finished cell is saved at once, and
 * is not run again. The caller holds the workspace's lock.
 */
@Internal
public final class Simulator {
  private final Context context;
  private final Workspace workspace;
  private final Manifest manifest;
  private final Scenario scenario;
  private final boolean details;
  private final TimeSteps steps;
  private final @Nullable VideoSample sample;
  private final Set<String> detailed;
  private final Checkpoints checkpoints;
  private final List<String> failures = new ArrayList<>();
  private @Nullable SortedSpans replay;
  private int reused;

  /**
   * With {@code details} each cell also gives misses by video, bandwidth over time and ABM's
   * indicators.
   */
  public Simulator(Context context, Workspace workspace, boolean details) throws IOException {
    this.context = context;
    this.workspace = workspace;
    this.details = details;
    manifest = workspace.manifest();
    scenario = Scenario.of(context.settings());
    scenario.check(manifest.totals());
    steps = TimeSteps.over(manifest.totals());
    List<CatalogueEntry> videos =
        workspace.read(Tables.CATALOGUE).stream()
            .filter(video -> video.requests() > 0)
            .sorted(
                Comparator.comparingLong(CatalogueEntry::requests)
                    .reversed()
                    .thenComparing(CatalogueEntry::video))
            .toList();
    sample = scenario.sample() < 1 ? new VideoSample(videos, scenario.sample()) : null;
    if (sample != null && sample.videos().size() < VideoSample.FEW_VIDEOS) {
      context
          .progress()
          .warn(
              "The sample has only "
                  + sample.videos().size()
                  + " videos, so its miss ratios may be off by 0.1 or more. Raise --sample.");
    }
    detailed =
        sample != null
            ? sample.videos()
            : videos.stream()
                .limit(details ? scenario.detailedVideos() : 0)
                .map(CatalogueEntry::video)
                .collect(Collectors.toCollection(HashSet::new));
    checkpoints =
        new Checkpoints(workspace.cache("cells"), manifest.revision() + scenario + details);
  }

  public static List<PolicySpec> policies(Settings settings, String key) {
    return settings.list(key).stream().map(PolicySpec::parse).distinct().toList();
  }

  public static List<CacheSize> sizes(Settings settings) {
    return settings.list("simulate.sizes").stream().map(CacheSize::parse).distinct().toList();
  }

  /** Refuses, without Spark, settings that no workspace could be simulated with. */
  public static void check(Settings settings, double cells) {
    var unused = Scenario.of(settings);
    int most = settings.integer("simulate.max-cells", 1, Integer.MAX_VALUE);
    if (cells > most) {
      throw new InputException(
          "That is "
              + Units.formatCount((long) cells)
              + " cells, more than the limit of "
              + Units.formatCount(most)
              + ". Use a coarser grid or fewer sizes, or raise it with --set"
              + " simulate.max-cells=N.");
    }
  }

  /**
   * The default policies lose those that a trace without viewers cannot serve; chosen ones are
   * refused.
   */
  public List<PolicySpec> usable(List<PolicySpec> policies, boolean chosen) {
    Map<Boolean, List<PolicySpec>> split =
        policies.stream()
            .collect(
                Collectors.partitioningBy(
                    policy ->
                        manifest.totals().anonymous() > 0
                            && policy.type().needs() == PolicyType.Needs.STREAMS));
    String unusable =
        requireNonNull(split.get(true)).stream()
            .map(PolicySpec::name)
            .distinct()
            .collect(joining(", "));
    if (!unusable.isEmpty() && chosen) {
      throw new InputException(
          "A cache trace has no viewers, which "
              + unusable
              + " must see. Choose general policies such as lru, s3fifo or belady.");
    } else if (!unusable.isEmpty()) {
      context
          .progress()
          .warn(
              "A cache trace has no viewers, so these stream-aware policies are left out: "
                  + unusable
                  + ".");
    }
    return requireNonNull(split.get(false));
  }

  public Footprint footprint() {
    return manifest.totals().footprint();
  }

  public List<String> failures() {
    return List.copyOf(failures);
  }

  /** How many cells an earlier command had finished. */
  public int reused() {
    return reused;
  }

  /** The cells that succeeded, in the order given. */
  public Map<SimulationSpec, SimulationRows> run(List<SimulationSpec> cells, String step)
      throws IOException {
    Map<SimulationSpec, SimulationRows> done = new ConcurrentHashMap<>();
    if (!context.settings().flag("simulate.fresh")) {
      for (SimulationSpec cell : cells) {
        checkpoints.find(cell).ifPresent(rows -> done.put(cell, rows));
      }
    }
    reused += done.size();
    List<SimulationSpec> open =
        cells.stream()
            .distinct()
            .filter(cell -> !done.containsKey(cell))
            .sorted(Comparator.comparingDouble(cell -> -cost(cell)))
            .toList();
    if (!open.isEmpty()) {
      fanOut(open, step + (done.isEmpty() ? "" : " (" + done.size() + " finished earlier)"), done);
    }
    Map<SimulationSpec, SimulationRows> ordered = new LinkedHashMap<>();
    cells.stream().filter(done::containsKey).forEach(cell -> ordered.put(cell, done.get(cell)));
    return ordered;
  }

  /** The spans of each cache, largest first. */
  public List<TraceFiles> inputs() throws IOException {
    return replay().caches().stream()
        .map(cache -> new TraceFiles(replayFolder(), cache, manifest))
        .toList();
  }

  /** Whether the scenario is one cache that counts every request. */
  boolean isExactAndWhole() {
    return scenario.partitioning() instanceof Partitioning.Whole
        && !scenario.isEstimate(1)
        && !scenario.warmsUpOnce();
  }

  private void fanOut(
      List<SimulationSpec> cells, String step, Map<SimulationSpec, SimulationRows> done)
      throws IOException {
    List<TraceFiles> inputs = inputs();
    List<SimulationTask> tasks = new ArrayList<>();
    for (SimulationSpec cell : cells) {
      for (TraceFiles input : inputs) {
        tasks.add(task(cell, input));
      }
    }
    long largest = requireMemory(tasks);
    JavaSparkContext spark =
        context.begin(
            step
                + ": "
                + Units.formatCount(tasks.size(), "task")
                + ", each under "
                + Units.formatBytes((double) largest));
    DoubleUnaryOperator work =
        index ->
            cost(cells.get((int) index / inputs.size()))
                * tasks.get((int) index).input().cache.requests();
    double total = IntStream.range(0, tasks.size()).asDoubleStream().map(work).sum();
    DoubleAdder finished = new DoubleAdder();
    Map<SimulationSpec, Outcome> sums = new HashMap<>();
    int[] arrived = new int[cells.size()];
    Map<SimulationSpec, String> failed = new LinkedHashMap<>();
    Set<String> videos = detailed;
    Tasks.each(
        spark,
        tasks,
        task -> task.run(videos),
        (result, index) -> {
          SimulationSpec cell = cells.get(index / inputs.size());
          Outcome outcome = result.outcome();
          if (outcome == null) {
            failed.putIfAbsent(cell, result.failure());
          } else {
            sums.merge(cell, outcome, Outcome::plus);
          }
          if (++arrived[index / inputs.size()] == inputs.size() && !failed.containsKey(cell)) {
            SimulationRows rows =
                SimulationRows.of(
                    cell,
                    scenario,
                    requireNonNull(sums.remove(cell)),
                    footprint(),
                    sample,
                    details);
            Uncheck.run(() -> checkpoints.save(cell, rows));
            done.put(cell, rows);
          }
          finished.add(work.applyAsDouble(index));
          context.progress().advance(finished.sum() / total);
        });
    cells.stream()
        .filter(failed::containsKey)
        .forEach(cell -> failures.add(cell + " failed: " + failed.get(cell)));
  }

  SimulationTask task(SimulationSpec cell, TraceFiles input) throws IOException {
    Capacity size = cell.size().resolve(footprint());
    Measures measures =
        new Measures(
            scenario.warmsUpOnce()
                ? manifest.totals().firstMicros() + Micros.of(scenario.warmupSeconds())
                : Long.MIN_VALUE,
            replay().timeAt(1 - scenario.holdout(), steps),
            cell.portion() < 1 ? replay().timeAt(cell.portion(), steps) : Long.MAX_VALUE,
            Micros.of(scenario.windowSeconds()),
            Set.of());
    String cache = input.cache.name();
    long memory =
        TaskMemory.estimate(
            cell.policy().type().needs(),
            Math.min(input.cache.blocks(), footprint().blocks()),
            input.cache.requests());
    return new SimulationTask(
        input,
        cell.policy().toString(),
        scenario.partitioning().capacity(cache, sample == null ? size : sample.scale(size)),
        scenario.partitioning().measures(cache, measures),
        memory);
  }

  private long requireMemory(List<SimulationTask> tasks) {
    SimulationTask largest =
        Collections.max(tasks, Comparator.comparingLong(SimulationTask::memoryBytes));
    long usable = TaskMemory.usable(context.cluster().executorBytes());
    if (largest.memoryBytes() > usable) {
      throw new InputException(
          "Simulating "
              + largest.policy()
              + " needs about "
              + Units.formatBytes((double) largest.memoryBytes())
              + ", but a task can use "
              + Units.formatBytes((double) usable)
              + ". Raise the heap (PLAYHEAD_HEAP, or spark.executor.memory on a cluster), leave"
              + " that policy out of --policies, or divide the work with --partition video:N,"
              + " --partition time:1d or --sample.");
    }
    return largest.memoryBytes();
  }

  /** Time for each request, relative to LRU's. */
  private static double cost(SimulationSpec cell) {
    return cell.portion()
        * switch (cell.policy().type().needs()) {
          case NOTHING -> 1;
          case FUTURE -> 2;
          case STREAMS -> 4;
        };
  }

  private SortedSpans replay() throws IOException {
    if (replay == null) {
      replay = SortedSpans.find(replayFolder()).orElse(null);
    }
    if (replay == null) {
      // Only the latest is kept, as each is about the size of the plays.
      replayFolder().parent().delete();
      JavaSparkContext spark = context.begin("Sorting plays by time");
      List<Producer<SpanRow>> spans =
          SortedSpans.spans(
              spark, workspace, scenario.partitioning(), sample == null ? Set.of() : detailed);
      replay =
          SortedSpans.write(
              spark,
              replayFolder(),
              spans,
              manifest.totals().plays() + manifest.totals().loggedRequests(),
              steps);
    }
    return replay;
  }

  private Location replayFolder() {
    return workspace
        .cache("replay")
        .child(
            Long.toHexString(
                Digests.of(
                    manifest.revision()
                        + Version.NUMBER
                        + scenario.partitioning()
                        + scenario.sample())));
  }

  /** The settings' policies at the settings' sizes. */
  List<SimulationSpec> grid() {
    Settings settings = context.settings();
    return SimulationSpec.grid(
        usable(policies(settings, "simulate.policies"), !settings.isDefault("simulate.policies")),
        sizes(settings));
  }
}
