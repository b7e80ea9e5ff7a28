package dev.playhead.simulate;

import dev.playhead.replay.cache.Measures;
import dev.playhead.trace.Micros;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.traces.CompiledTraces;
import dev.playhead.workspace.traces.TraceFiles;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Works out how a simulation runs on one partition. */
record TaskPlanner(
    Totals totals,
    Scenario scenario,
    VideoSelection videos,
    CompiledTraces traces,
    Sample.Replayed replayed,
    TraceFiles.@Nullable Without without) {
  /** What each cache replays. */
  List<TraceFiles> inputs() {
    return traces.traces(without);
  }

  Replay replay(SimulationSpec spec, TraceFiles input) {
    String cache = input.cache.name();
    return new Replay(
        input,
        scenario.partitioning().measures(cache, measures(spec.portion())),
        spec.policy(),
        scenario
            .partitioning()
            .capacity(cache, videos.scale(spec.size().resolve(totals.footprint()))),
        totals.footprint());
  }

  Measures measures(double portion) {
    return new Measures(
        scenario.warmsUpOnce()
            ? totals.firstMicros() + Micros.of(scenario.warmupSeconds())
            : Long.MIN_VALUE,
        traces.timeAt(1 - scenario.holdout()),
        portion < 1 ? traces.timeAt(portion) : Long.MAX_VALUE,
        Micros.of(scenario.windowSeconds()),
        Set.of());
  }
}
