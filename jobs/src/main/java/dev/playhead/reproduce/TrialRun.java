package dev.playhead.reproduce;

import dev.playhead.context.RuleSettings;
import dev.playhead.context.Settings;
import dev.playhead.context.WorkloadFile;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.cache.Counts;
import dev.playhead.replay.cache.Measures;
import dev.playhead.replay.cache.Simulation;
import dev.playhead.replay.requests.Trace;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Rules;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** What a trial works with: its seed, its workloads, and the points that it has measured. */
final class TrialRun {
  static final Rules RULES = RuleSettings.rules(Settings.defaults());

  final long seed;
  final List<Point> points = new ArrayList<>();

  private final String overrides;

  /** The overrides are keys that every workload gets last. */
  TrialRun(long seed, String overrides) {
    this.seed = seed;
    this.overrides = overrides;
  }

  /** A shipped workload with some of its keys changed. */
  Trace trace(String workload, String changes) {
    return WorkloadFile.bundled(workload, changes + "\n" + overrides).trace(seed, RULES);
  }

  static Counts counts(Trace trace, String policy, long blocks) {
    return Simulation.run(
            trace,
            PolicySpec.parse(policy),
            Capacity.ofBlocks(blocks),
            Measures.whole(Micros.of(3600), Set.of()))
        .counts();
  }

  void plot(String figure, String series, double x, double y) {
    points.add(new Point(figure, series, x, y));
  }
}
