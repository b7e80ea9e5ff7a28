package dev.playhead.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.playhead.context.WorkloadFile;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.cache.LruCurve;
import dev.playhead.replay.cache.Measures;
import dev.playhead.replay.cache.Simulation;
import dev.playhead.replay.requests.Trace;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Rules;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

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
  private long warmMicros = Long.MAX_VALUE;

  private KernelProbe(Trace trace) {
    this.trace = trace;
  }

  /** Takes a shipped workload's name, and settings that outrank it. */
  public static void main(String[] arguments) {
    KernelProbe probe =
        new KernelProbe(WorkloadFile.bundled(arguments[0], arguments[1]).trace(1, RULES));
    System.out.println(probe.survey());
    new BufferedReader(new InputStreamReader(System.in, UTF_8))
        .lines()
        .map(line -> line.split(" ", -1))
        .forEach(
            words ->
                System.out.println(probe.answer(words[0], words[1], Long.parseLong(words[2]))));
  }

  /**
   * The requests, the distinct blocks, and the streams that play in the same second as the average
   * request.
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
    return requests + " " + trace.blocks().count() + " " + squares / requests;
  }

  private String answer(String question, String policy, long blocks) {
    long start = System.nanoTime();
    long figure =
        switch (question) {
          case "time" -> misses(policy, blocks, WHOLE);
          case "warm" ->
              misses(
                  policy,
                  blocks,
                  new Measures(
                      Long.MIN_VALUE, Long.MAX_VALUE, warmMicros, WHOLE.windowMicros(), Set.of()));
          case "memory" -> retainedBytes(policy, blocks);
          default -> throw new IllegalArgumentException("No such question: " + question);
        };
    return (System.nanoTime() - start) + " " + figure;
  }

  private long misses(String policy, long blocks, Measures measures) {
    return policy.equals("curve")
        ? LruCurve.of(trace).misses((int) blocks)
        : Simulation.run(trace, PolicySpec.parse(policy), Capacity.ofBlocks(blocks), measures)
            .counts()
            .misses();
  }

  /** A simulation's structures only grow, so they are largest at its end. */
  private long retainedBytes(String policy, long blocks) {
    long before = liveBytes();
    Simulation simulation =
        new Simulation(trace, PolicySpec.parse(policy), Capacity.ofBlocks(blocks), WHOLE);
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
