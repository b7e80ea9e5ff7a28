package dev.playhead.simulate;

import dev.playhead.api.InputException;
import dev.playhead.api.Internal;
import dev.playhead.context.Context;
import dev.playhead.tasks.BroadcastValue;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.Units;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * Runs every replay of a compiled trace. It collects cells, checks their memory, packs them into
 * {@link Pass}es, and runs those as tasks. No result depends on the packing.
 */
@Internal
public final class Runner {
  /** More caches in a pass push each other out of the processor's own. */
  private static final int MOST_IN_A_PASS = 8;

  /** A costlier cell saves little by sharing, and needs the processor's cache to itself. */
  private static final double MOST_SHARED_COST = 3;

  /** Each core gets at least this many passes, so that all finish at about the same time. */
  private static final int PASSES_PER_CORE = 3;

  private final Context context;
  private final List<Pending<?>> waiting = new ArrayList<>();

  /** A cell's result, once the runner has run. */
  public static final class Pending<R> {
    private final Cell<R> cell;
    private Pass.Reply reply = new Pass.Reply(null, "It has not run");

    private Pending(Cell<R> cell) {
      this.cell = cell;
    }

    /** Null if it failed. */
    @SuppressWarnings("unchecked") // The cell gave it.
    public @Nullable R value() {
      return (R) reply.value();
    }

    public String failure() {
      return reply.failure();
    }

    /** For a cell without which the command cannot go on. */
    public R require() {
      R value = value();
      if (value == null) {
        throw new IllegalStateException(cell.needs().name() + " failed: " + failure());
      }
      return value;
    }
  }

  public Runner(Context context) {
    this.context = context;
  }

  /** Whether an executor has the memory for the cell. */
  boolean fits(Cell.Needs needs) {
    return needs.memoryBytes() <= usableBytes();
  }

  /** Refuses a cell that no executor has the memory for, and then forgets those that wait. */
  void requireFits(Cell.Needs needs) {
    if (!fits(needs)) {
      waiting.clear();
      throw new InputException(
          "Simulating "
              + needs.name()
              + " needs about "
              + Units.formatBytes((double) needs.memoryBytes())
              + ", but a task can use "
              + Units.formatBytes((double) usableBytes())
              + ". Raise the heap (PLAYHEAD_HEAP, or spark.executor.memory on a cluster), leave"
              + " that policy out of --policies, or divide the work with --partition video:N,"
              + " --partition time:1d or --sample.");
    }
  }

  public <R> Pending<R> add(Cell<R> cell) {
    requireFits(cell.needs());
    Pending<R> pending = new Pending<>(cell);
    waiting.add(pending);
    return pending;
  }

  /** Runs the cells that wait, if there are any. */
  public void run(String step) {
    run(step, Set.of());
  }

  /** The {@code detailed} videos are the same for all cells, so they travel apart. */
  void run(String step, Set<String> detailed) {
    if (waiting.isEmpty()) {
      return;
    }
    List<List<Pending<?>>> packed =
        pack(
            waiting,
            pending -> pending.cell.needs(),
            context.cluster().spark().defaultParallelism(),
            usableBytes());
    List<Pass> passes =
        packed.stream()
            .map(cells -> new Pass(cells.stream().<Cell<?>>map(pending -> pending.cell).toList()))
            .toList();
    JavaSparkContext spark =
        context.begin(
            step
                + ": "
                + Units.formatCount(waiting.size(), "simulation")
                + " in "
                + Units.formatCount(passes.size(), "task")
                + ", each under "
                + Units.formatBytes(
                    (double) passes.stream().mapToLong(Pass::memoryBytes).max().orElseThrow()));
    waiting.clear();
    BroadcastValue<Set<String>> videos = new BroadcastValue<>(spark, detailed);
    boolean fresh = context.settings().flag("simulate.fresh");
    List<List<Pass.Reply>> replies =
        Tasks.mapWithProgress(
            spark,
            passes,
            pass -> pass.run(videos.value(), fresh),
            pass -> pass.cost() * pass.first().input().cache.blockRequests(),
            context.progress()::advance);
    for (int pass = 0; pass < replies.size(); pass++) {
      for (int cell = 0; cell < replies.get(pass).size(); cell++) {
        packed.get(pass).get(cell).reply = replies.get(pass).get(cell);
      }
    }
  }

  /**
   * A trace's passes run together, since an executor may have room for only one, and the longest of
   * them start. A pass of several cells takes at most a quarter of the memory.
   */
  static <T> List<List<T>> pack(
      List<T> cells, Function<T, Cell.Needs> needs, int cores, long usableBytes) {
    ToDoubleFunction<T> work =
        cell -> needs.apply(cell).cost() * needs.apply(cell).input().cache.blockRequests();
    double most = cells.stream().mapToDouble(work).sum() / (PASSES_PER_CORE * cores);
    Map<List<Object>, List<T>> alike =
        cells.stream()
            .collect(
                Collectors.groupingBy(
                    cell -> List.of(needs.apply(cell).input().id(), needs.apply(cell).measures()),
                    LinkedHashMap::new,
                    Collectors.toList()));
    List<List<T>> passes = new ArrayList<>();
    for (List<T> group : alike.values()) {
      List<T> pass = new ArrayList<>();
      double passWork = 0;
      long passBytes = 0;
      for (T cell : group.stream().sorted(Comparator.comparingDouble(work).reversed()).toList()) {
        passWork += work.applyAsDouble(cell);
        passBytes += needs.apply(cell).memoryBytes();
        if (pass.isEmpty()
            || needs.apply(pass.get(0)).cost() > MOST_SHARED_COST
            || pass.size() == MOST_IN_A_PASS
            || passWork > most
            || passBytes > usableBytes / 4) {
          pass = new ArrayList<>();
          passes.add(pass);
          passWork = work.applyAsDouble(cell);
          passBytes = needs.apply(cell).memoryBytes();
        }
        pass.add(cell);
      }
    }
    return passes;
  }

  private long usableBytes() {
    return TaskMemory.usable(context.cluster().executorBytes());
  }
}
