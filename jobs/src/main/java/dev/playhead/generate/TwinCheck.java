package dev.playhead.generate;

import dev.playhead.context.Context;
import dev.playhead.context.Progress;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.cache.Measures;
import dev.playhead.replay.cache.Simulation;
import dev.playhead.row.TwinErrorRow;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.Micros;
import dev.playhead.workload.Audience;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.Workspace;
import dev.playhead.workspace.spans.ScratchTrace;
import dev.playhead.workspace.spans.TraceFiles;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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

  private record Run(TraceFiles input, String policy, long bytes) implements Serializable {
    double missRatio() throws IOException {
      return Simulation.run(
              input.trace(),
              PolicySpec.parse(policy),
              Capacity.ofBytes(bytes),
              Measures.whole(Micros.of(3600), Set.of()))
          .counts()
          .missRatio();
    }
  }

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
      TraceFiles real = ScratchTrace.of(spark, original, scratch.child("original-spans"));
      TraceFiles synthetic = ScratchTrace.of(spark, copy, scratch.child("twin-spans"));
      long footprint = original.manifest().totals().footprint().bytes();
      List<Run> runs =
          Stream.of(real, synthetic)
              .flatMap(
                  input ->
                      POLICIES.stream()
                          .flatMap(
                              policy ->
                                  SHARES.stream()
                                      .map(
                                          share ->
                                              new Run(
                                                  input, policy, Math.round(share * footprint)))))
              .toList();
      List<Double> ratios = Tasks.map(spark, runs, Run::missRatio);
      int half = runs.size() / 2;
      return IntStream.range(0, half)
          .mapToObj(
              i ->
                  new TwinErrorRow(
                      runs.get(i).policy(),
                      runs.get(i).bytes(),
                      ratios.get(i),
                      ratios.get(half + i)))
          .toList();
    } finally {
      scratch.delete();
    }
  }
}
