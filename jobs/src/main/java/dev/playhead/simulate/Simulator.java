package dev.playhead.simulate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.playhead.api.InputException;
import dev.playhead.api.Internal;
import dev.playhead.context.CodeDigest;
import dev.playhead.context.Context;
import dev.playhead.context.Settings;
import dev.playhead.policy.PolicyType;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.requests.Footprint;
import dev.playhead.replay.requests.RenditionDrop;
import dev.playhead.row.ResultRow;
import dev.playhead.tasks.BroadcastValue;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.Period;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.Manifest;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.Workspace;
import dev.playhead.workspace.traces.CompiledTraces;
import dev.playhead.workspace.traces.Excerpt;
import dev.playhead.workspace.traces.Keying;
import dev.playhead.workspace.traces.Selection;
import dev.playhead.workspace.traces.TraceFiles;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives the results of simulations on a workspace, and runs those that no command has finished. The
 * caller holds the workspace's lock.
 */
@Internal
public final class Simulator {
  private final Context context;
  private final Workspace workspace;
  private final Excerpt excerpt;
  private final Totals totals;
  private final Scenario scenario;
  private final boolean details;
  private final VideoSelection videos;
  private final Location checkpoints;
  private final List<String> failures = new ArrayList<>();
  private final Runner runner;
  private final TraceFiles.@Nullable Without without;
  private @Nullable TaskPlanner planner;

  /** Runs the stream-aware policies, where this one samples objects. */
  private @Nullable Simulator ofWholeVideos;

  private int reused;

  /**
   * With {@code details} each simulation also gives misses by video, bandwidth over time and ABM's
   * indicators.
   */
  public Simulator(Context context, Workspace workspace, boolean details) throws IOException {
    this(context, workspace, details, Keying.OBJECTS);
  }

  /**
   * Only a stock server can run under another keying than that by objects, which alone keeps
   * positions.
   */
  public Simulator(Context context, Workspace workspace, boolean details, Keying keying)
      throws IOException {
    this(context, workspace, details, keying, null);
  }

  private Simulator(
      Context context,
      Workspace workspace,
      boolean details,
      Keying keying,
      TraceFiles.@Nullable Without without)
      throws IOException {
    this.without = without;
    this.context = context;
    this.workspace = workspace;
    this.details = details;
    Manifest manifest = workspace.manifest();
    scenario = Scenario.of(context.settings());
    // The copies of an object are sampled together, and counting them all would cost what that
    // saves.
    excerpt =
        scenario.objects().share() < 1
            ? Excerpt.of(context, workspace, scenario.period(), Keying.OBJECTS).under(keying)
            : Excerpt.of(context, workspace, scenario.period(), keying);
    totals = excerpt.totals();
    scenario.check(totals);
    runner = new Runner(context);
    videos = VideoSelection.of(excerpt, scenario, details, context.progress());
    checkpoints = workspace.cache(manifest.revision()).child("simulations");
  }

  /**
   * The default policies lose those that a trace without viewers cannot serve; chosen ones are
   * refused.
   */
  public List<PolicySpec> usable(List<PolicySpec> policies, boolean chosen) {
    Predicate<PolicySpec> blind =
        policy -> totals.anonymous() > 0 && policy.type().needs() == PolicyType.Needs.STREAMS;
    String unusable =
        policies.stream().filter(blind).map(PolicySpec::name).distinct().collect(joining(", "));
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
    Predicate<PolicySpec> unsampled =
        policy ->
            !chosen
                && needsWholeVideos(policy)
                && VideoSample.size(excerpt.videos(), scenario.sample()) < 2;
    List<PolicySpec> sighted = policies.stream().filter(blind.negate()).toList();
    if (sighted.stream().anyMatch(unsampled)) {
      context
          .progress()
          .warn(
              "The stream-aware policies are left out. They keep whole videos, and this sample has"
                  + " fewer than two.");
    }
    return sighted.stream().filter(unsampled.negate()).toList();
  }

  /**
   * A simulator on a sample of the objects, on which a search is quick. It is empty where the log
   * is small, is sampled already, or has files in ranges, which may be too few to sample.
   */
  public Optional<Simulator> forSearching(Keying keying) throws IOException {
    double wanted = context.settings().integer("simulate.search-objects", 0, Integer.MAX_VALUE);
    long objects = totals.footprint().blocks();
    if (wanted == 0 || objects < 4 * wanted || scenario.sample() < 1 || hasRanges()) {
      return Optional.empty();
    }
    BigDecimal percent = BigDecimal.valueOf(100 * wanted / objects).round(new MathContext(2));
    return Optional.of(
        new Simulator(
            context
                .with("simulate.sample", percent.toPlainString() + "%")
                .with("simulate.sample-by", "object"),
            workspace,
            false,
            keying));
  }

  /**
   * The same simulations of a whole log whose titles lack a rendition. They share this one's
   * traces.
   */
  public Simulator without(String name, RenditionDrop drop) throws IOException {
    return new Simulator(
        context,
        workspace,
        details,
        excerpt.keying(),
        new TraceFiles.Without(name, new BroadcastValue<>(context.cluster().spark(), drop)));
  }

  public boolean isSampled() {
    return scenario.sample() < 1;
  }

  /** Of the period that is replayed. */
  public Totals totals() {
    return totals;
  }

  public Period period() {
    return scenario.period();
  }

  public Footprint footprint() {
    return totals.footprint();
  }

  public List<String> failures() {
    return ofWholeVideos == null
        ? List.copyOf(failures)
        : Stream.concat(failures.stream(), ofWholeVideos.failures.stream()).toList();
  }

  /** How many simulations an earlier command had finished. */
  public int reused() {
    return reused + (ofWholeVideos == null ? 0 : ofWholeVideos.reused);
  }

  /** The simulations that succeeded, in the order given. */
  public Map<SimulationSpec, ResultRow> run(List<SimulationSpec> specs, String step)
      throws IOException {
    List<SimulationSpec> byVideos =
        specs.stream().distinct().filter(spec -> needsWholeVideos(spec.policy())).toList();
    Map<SimulationSpec, ResultRow> found = new HashMap<>();
    if (!byVideos.isEmpty()) {
      if (ofWholeVideos == null) {
        ofWholeVideos =
            new Simulator(
                context.with("simulate.sample-by", "video"), workspace, details, excerpt.keying());
      }
      found.putAll(ofWholeVideos.runHere(byVideos, step));
    }
    found.putAll(
        runHere(
            specs.stream().distinct().filter(spec -> !needsWholeVideos(spec.policy())).toList(),
            step));
    Map<SimulationSpec, ResultRow> rows = new LinkedHashMap<>();
    specs.stream().filter(found::containsKey).forEach(spec -> rows.put(spec, found.get(spec)));
    return rows;
  }

  private boolean needsWholeVideos(PolicySpec policy) {
    return scenario.objects().share() < 1 && policy.needsWholeVideos();
  }

  private Map<SimulationSpec, ResultRow> runHere(List<SimulationSpec> specs, String step)
      throws IOException {
    Map<SimulationSpec, Checkpoint> open = new LinkedHashMap<>();
    specs.forEach(spec -> open.put(spec, checkpoint(spec)));
    Map<SimulationSpec, FanOut.Reply> replies =
        context.settings().flag("simulate.fresh") ? new HashMap<>() : finishedEarlier(open);
    reused += replies.size();
    open.keySet().removeAll(replies.keySet());
    if (!open.isEmpty()) {
      SimulationSettings.requireWithinLimit(
          context.settings(), open.size() + replies.size(), traces().size());
      replies.putAll(
          new FanOut(context, runner, planner(), details)
              .run(
                  open,
                  step + (replies.isEmpty() ? "" : " (" + replies.size() + " finished earlier)")));
    }
    Map<SimulationSpec, ResultRow> rows = new HashMap<>();
    for (SimulationSpec spec : specs) {
      FanOut.Reply reply = requireNonNull(replies.get(spec));
      ResultRow row = reply.row();
      if (row != null) {
        rows.put(spec, row);
      } else {
        failures.add(spec + " failed: " + reply.failure());
      }
    }
    return rows;
  }

  /** Whether any file is read in byte ranges. */
  public boolean hasRanges() throws IOException {
    return totals.loggedRequests() > 0
        && traces().stream().anyMatch(input -> input.cache.hasRanges());
  }

  /** How many caches there are that each have the whole size. */
  public int edges() throws IOException {
    Partitioning partitioning = scenario.partitioning();
    if (partitioning instanceof Partitioning.ByServer) {
      return traces().size();
    }
    return partitioning instanceof Partitioning.ByViewer dealt
        ? dealt.edges()
        : partitioning instanceof Partitioning.ByHash hash ? hash.ring().servers.size() : 1;
  }

  /** Into how many caches a size is divided. */
  public int shards() {
    return scenario.partitioning().leastCaches();
  }

  public boolean warmsUp() {
    return scenario.warmupSeconds() > 0;
  }

  /** What each cache of the partitioning replays. */
  public List<TraceFiles> traces() throws IOException {
    return planner().inputs();
  }

  /** Other cells can join the simulations of the next {@link #run}. */
  public Runner runner() {
    return runner;
  }

  /** The part of a cache that the traces get. */
  public Capacity scale(Capacity size) {
    return videos.scale(size);
  }

  /** Where a command may keep results that hold as long as the traces do. */
  public Location checkpoint(String identity) {
    return checkpoints.child(
        UUID.nameUUIDFromBytes(
                (scenario.toString() + excerpt.keying() + CodeDigest.ofPlayhead() + identity)
                    .getBytes(UTF_8))
            .toString());
  }

  Checkpoint checkpoint(SimulationSpec spec) {
    return needsWholeVideos(spec.policy())
        ? requireNonNull(ofWholeVideos).checkpoint(spec)
        : Checkpoint.of(
            checkpoints,
            scenario.toString()
                + details
                + excerpt.keying()
                + (without == null ? "" : without.name()),
            spec);
  }

  /** The traces are compiled only when a simulation needs them. */
  TaskPlanner planner() throws IOException {
    if (planner == null || !planner.traces().isWhole()) {
      Selection selection =
          new Selection(
              scenario.partitioning().assignment(),
              excerpt.period(),
              excerpt.keying(),
              videos.replayed(),
              scenario.objects());
      CompiledTraces traces = CompiledTraces.cached(context, workspace, selection, totals);
      if (traces.traces().isEmpty()) {
        throw new InputException("The sample has no object. Raise --sample.");
      }
      planner =
          new TaskPlanner(
              totals,
              scenario,
              videos,
              traces,
              new Sample.Replayed(
                  traces.requests(),
                  selection.canChooseSample(workspace)
                      && traces.traces().stream().noneMatch(input -> input.cache.hasRanges())),
              without);
    }
    return planner;
  }

  /** The settings' policies at the settings' sizes. */
  List<SimulationSpec> grid() {
    Settings settings = context.settings();
    return SimulationSpec.grid(
        usable(
            SimulationSettings.policies(settings, "simulate.policies"),
            !settings.isDefault("simulate.policies")),
        SimulationSettings.sizes(settings));
  }

  private Map<SimulationSpec, FanOut.Reply> finishedEarlier(Map<SimulationSpec, Checkpoint> wanted)
      throws IOException {
    Set<String> present =
        checkpoints.list().stream().map(Location::name).collect(Collectors.toSet());
    List<Map.Entry<SimulationSpec, Checkpoint>> saved =
        wanted.entrySet().stream()
            .filter(entry -> present.contains(entry.getValue().file().name()))
            .toList();
    Map<SimulationSpec, FanOut.Reply> replies = new HashMap<>();
    if (!saved.isEmpty()) {
      List<List<ResultRow>> rows =
          Tasks.mapInBatches(
              context.begin("Reading the simulations finished earlier"),
              saved.stream().map(Map.Entry::getValue).toList(),
              checkpoint -> checkpoint.find().stream().map(SimulationRows::result).toList());
      for (int i = 0; i < rows.size(); i++) {
        for (ResultRow row : rows.get(i)) {
          replies.put(saved.get(i).getKey(), new FanOut.Reply(row, ""));
        }
      }
    }
    return replies;
  }
}
