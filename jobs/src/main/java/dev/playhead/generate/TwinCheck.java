package dev.playhead.generate;

import dev.playhead.context.Context;
import dev.playhead.context.Progress;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.cache.Measures;
import dev.playhead.replay.requests.Footprint;
import dev.playhead.row.TwinErrorRow;
import dev.playhead.simulate.Cell;
import dev.playhead.simulate.Replay;
import dev.playhead.simulate.Runner;
import dev.playhead.trace.Micros;
import dev.playhead.workload.Audience;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.Workspace;
import dev.playhead.workspace.traces.CompiledTraces;
import dev.playhead.workspace.traces.TraceFiles;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Measures a twin against its original: LRU and one stream-aware policy, each at three sizes in
 * bytes.
 */
final class TwinCheck {
  private static final List<String> POLICIES = List.of("lru", "lef");

  /** Of the original's footprint. */
  private static final List<Double> SHARES = List.of(0.01, 0.1, 0.3);

  private TwinCheck() {}

  /** {@code twin} has the original's scale. The scratch folder is gone afterwards. */
  static List<TwinErrorRow> measure(
      Context context, Workspace original, List<Audience> twin, Location scratch)
      throws IOException {
    try {
      Context quiet = context.withProgress(Progress.SILENT);
      context.progress().step("Measuring the twin against its original");
      Workspace copy = Workspace.at(quiet, scratch.child("twin").toString());
      try (Change change = copy.change()) {
        new SyntheticEvents(quiet, twin).store(copy, change, original.manifest().rules(), "a twin");
        change.commit();
      }
      JavaSparkContext spark = quiet.begin("Measuring the twin against its original");
      TraceFiles real = CompiledTraces.scratch(spark, original, scratch.child("original-spans"));
      TraceFiles synthetic = CompiledTraces.scratch(spark, copy, scratch.child("twin-spans"));
      Footprint footprint = original.manifest().totals().footprint();
      Runner runner = new Runner(quiet);
      List<Supplier<TwinErrorRow>> rows = new ArrayList<>();
      for (String policy : POLICIES) {
        for (double share : SHARES) {
          long bytes = Math.round(share * footprint.bytes());
          Runner.Pending<Double> ofOriginal = runner.add(missRatio(real, policy, bytes, footprint));
          Runner.Pending<Double> ofTwin =
              runner.add(missRatio(synthetic, policy, bytes, footprint));
          rows.add(() -> new TwinErrorRow(policy, bytes, ofOriginal.require(), ofTwin.require()));
        }
      }
      runner.run("Measuring the twin against its original");
      return rows.stream().map(Supplier::get).toList();
    } finally {
      scratch.delete();
    }
  }

  private static Cell<Double> missRatio(
      TraceFiles input, String policy, long bytes, Footprint footprint) {
    return new Replay(
            input,
            Measures.whole(Micros.of(3600), Set.of()),
            PolicySpec.parse(policy),
            Capacity.ofBytes(bytes),
            footprint)
        .giving(outcome -> outcome.counts().missRatio());
  }
}
