package dev.playhead.bench;

import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.CacheSize;
import dev.playhead.replay.cache.Outcome;
import dev.playhead.replay.cache.Simulation;
import dev.playhead.replay.requests.Trace;
import dev.playhead.replay.requests.Traces;
import dev.playhead.trace.Rules;
import dev.playhead.workload.Distribution;
import dev.playhead.workload.Workload;
import java.util.List;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Requests per second on one core, with plays expanded as they are replayed. Several other policies
 * run first in the same JVM, as they do in an executor.
 */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.Throughput)
@Fork(
    value = 1,
    jvmArgs = {"-XX:+UseParallelGC", "-XX:+UseTransparentHugePages"})
@Warmup(iterations = 2, time = 2)
@Measurement(iterations = 5, time = 2)
public class ReplayBenchmark {
  @Param({"lru"})
  public String policy;

  @Param({"1%", "10%"})
  public String size;

  private Trace trace;

  /** JMH reports this field as a rate. */
  @State(Scope.Thread)
  @AuxCounters
  public static class Replayed {
    public long requests;
  }

  @Setup
  public void generate() {
    Workload.Videos videos =
        new Workload.Videos(1000, Distribution.parse("uniform(600, 3600)"), 0.73, List.of());
    Workload.Seeks seeks =
        new Workload.Seeks(Distribution.parse("lognormal(4.5, 1.5)"), null, 0.5, 0, 0);
    trace =
        new Workload(
                20_250, 2, 1, 1, videos, Distribution.constant(1), List.of(1.0), seeks, null, null)
            .trace(1, new Rules(1800, 2, 21_600, 1, 6, 30, 1.5e6, false));
    Stream.of("fifo", "arc", "distance").forEach(other -> Traces.misses(trace, other, 1000));
  }

  @Benchmark
  public Outcome replay(Replayed replayed) {
    replayed.requests += trace.requests();
    return Simulation.run(
        trace,
        PolicySpec.parse(policy),
        CacheSize.parse(size).resolve(trace.blocks().footprint()),
        Traces.WHOLE);
  }
}
