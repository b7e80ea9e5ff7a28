package dev.playhead.simulate;

import dev.playhead.api.InputException;
import dev.playhead.policy.forecast.Forecast;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.cache.Measures;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Units;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.spans.CachedSpans;
import dev.playhead.workspace.spans.TraceFiles;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/** Works out the task that runs a simulation on one partition. */
record TaskPlanner(Totals totals, Scenario scenario, VideoSelection videos, CachedSpans spans) {
  SimulationTask task(SimulationSpec spec, TraceFiles input) {
    Measures measures =
        new Measures(
            scenario.warmsUpOnce()
                ? totals.firstMicros() + Micros.of(scenario.warmupSeconds())
                : Long.MIN_VALUE,
            spans.timeAt(1 - scenario.holdout()),
            spec.portion() < 1 ? spans.timeAt(spec.portion()) : Long.MAX_VALUE,
            Micros.of(scenario.windowSeconds()),
            Set.of());
    String cache = input.cache.name();
    long blocks = Math.min(input.cache.blocks(), totals.footprint().blocks());
    return new SimulationTask(
        input,
        spec.policy().toString(),
        scenario
            .partitioning()
            .capacity(cache, videos.scale(spec.size().resolve(totals.footprint()))),
        scenario.partitioning().measures(cache, measures),
        TaskMemory.estimate(spec.policy().type().needs(), blocks, input.cache.blockRequests())
            + TaskMemory.further(
                spec.policy(), blocks, Capacity.ofBlocks(blocks).bytes(totals.footprint())));
  }

  /** Returns what the largest of the tasks needs. */
  static long requireMemory(List<SimulationTask> tasks, long executorBytes) {
    SimulationTask largest =
        Collections.max(tasks, Comparator.comparingLong(SimulationTask::memoryBytes));
    long usable = TaskMemory.usable(executorBytes);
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
  static double cost(SimulationSpec spec) {
    return spec.portion()
        * switch (spec.policy().type().needs()) {
          case NOTHING -> 1;
          case FUTURE -> 2;
          case STREAMS -> spec.policy().type().equals(Forecast.TYPE) ? 25 : 4;
        };
  }
}
