package dev.playhead.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.playhead.context.Cluster;
import dev.playhead.context.Context;
import dev.playhead.context.Progress;
import dev.playhead.context.Settings;
import dev.playhead.context.WorkloadFile;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.CacheSize;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.cache.LruCurve;
import dev.playhead.replay.cache.Measures;
import dev.playhead.replay.cache.Simulation;
import dev.playhead.replay.requests.Footprint;
import dev.playhead.replay.requests.Trace;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Rules;
import dev.playhead.workspace.Workspace;
import dev.playhead.workspace.traces.CompiledTraces;
import dev.playhead.workspace.traces.Selection;
import dev.playhead.workspace.traces.TraceFiles;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * The kernel's side of the benchmarks in {@code jobs/src/bench}. It generates a workload, says how
 * large that is, and then answers each line of its input, such as {@code time lru 20000}, with a
 * line of numbers.
 */
public final class KernelProbe {
  private static final Rules RULES = new Rules(1800, 2, 21_600, 1, 6, 30, 1.5e6, false);
  private static final Measures WHOLE = Measures.whole(Micros.of(10), Set.of());
  private static final long WARM_UP_REQUESTS = 2_000_000;

  private final Trace trace;
  private final long decodingNanos;
  private long warmMicros = Long.MAX_VALUE;

  private KernelProbe(Trace trace, long decodingNanos) {
    this.trace = trace;
    this.decodingNanos = decodingNanos;
  }

  private static KernelProbe ofWorkspace(String folder) throws IOException {
    try (Cluster cluster =
        new Cluster(Map.of("spark.app.name", "probe", "spark.ui.enabled", "false"), Map.of())) {
      Context context = new Context(cluster, Settings.defaults(), Progress.SILENT);
      Workspace workspace = Workspace.open(context, folder);
      TraceFiles files =
          CompiledTraces.cached(
                  context, workspace, Selection.EVERYTHING, workspace.manifest().totals())
              .traces()
              .get(0);
      long start = System.nanoTime();
      Trace trace = files.trace();
      return new KernelProbe(trace, System.nanoTime() - start);
    }
  }

  /**
   * Takes a workspace's absolute path, or a shipped workload's name and settings that outrank it.
   */
  public static void main(String[] arguments) throws IOException {
    KernelProbe probe =
        arguments[0].startsWith("/")
            ? ofWorkspace(arguments[0])
            : new KernelProbe(WorkloadFile.bundled(arguments[0], arguments[1]).trace(1, RULES), 0);
    System.out.println(probe.survey());
    new BufferedReader(new InputStreamReader(System.in, UTF_8))
        .lines()
        .map(line -> line.split(" ", -1))
        .forEach(
            words ->
                System.out.println(
                    probe.answer(
                        words[0],
                        words[1],
                        CacheSize.parse(words[2]).resolve(probe.trace.blocks().footprint()))));
  }

  /**
   * The requests, the distinct blocks and their bytes, the streams that play in the same second as
   * the average request, and the time that opening the trace took.
   */
  private String survey() {
    Map<Long, Long> bySecond = new TreeMap<>();
    trace.replay(
        batch ->
            IntStream.range(0, batch.size())
                .forEach(
                    i -> bySecond.merge(batch.timeMicros(i) / Micros.PER_SECOND, 1L, Long::sum)));
    long requests = 0;
    long squares = 0;
    for (Map.Entry<Long, Long> second : bySecond.entrySet()) {
      requests += second.getValue();
      squares += second.getValue() * second.getValue();
      warmMicros = requests <= WARM_UP_REQUESTS ? second.getKey() * Micros.PER_SECOND : warmMicros;
    }
    Footprint footprint = trace.blocks().footprint();
    return LongStream.of(
            requests, footprint.blocks(), footprint.bytes(), squares / requests, decodingNanos)
        .mapToObj(Long::toString)
        .collect(Collectors.joining(" "));
  }

  private String answer(String question, String policy, Capacity size) {
    long start = System.nanoTime();
    long figure =
        switch (question) {
          case "time" -> misses(policy, size, WHOLE);
          case "warm" ->
              misses(
                  policy,
                  size,
                  new Measures(
                      Long.MIN_VALUE, Long.MAX_VALUE, warmMicros, WHOLE.windowMicros(), Set.of()));
          case "memory" -> retainedBytes(policy, size);
          default -> throw new IllegalArgumentException("No such question: " + question);
        };
    return (System.nanoTime() - start) + " " + figure;
  }

  private long misses(String policy, Capacity size, Measures measures) {
    if (!policy.equals("curve")) {
      return Simulation.run(trace, PolicySpec.parse(policy), size, measures).counts().misses();
    }
    LruCurve curve = new LruCurve(trace);
    trace.replay(curve::count);
    return curve.finish().misses((int) size.blocks(trace.blocks().footprint()));
  }

  /** A simulation's structures only grow, so they are largest at its end. */
  private long retainedBytes(String policy, Capacity size) {
    long before = liveBytes();
    Simulation simulation = new Simulation(trace, PolicySpec.parse(policy), size, WHOLE);
    trace.replay(simulation::serve);
    long after = liveBytes();
    simulation.finish();
    return after - before;
  }

  /** What waits for a cleaner, as the compiler's files do, takes several collections to go. */
  private static long liveBytes() {
    long least = Long.MAX_VALUE;
    for (int i = 0; i < 5; i++) {
      least = Math.min(least, collect());
    }
    return least;
  }

  private static long collect() {
    System.gc();
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getType() == MemoryType.HEAP)
        .mapToLong(pool -> pool.getCollectionUsage().getUsed())
        .sum();
  }
}
