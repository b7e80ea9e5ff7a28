package dev.playhead.simulate;

import dev.playhead.api.Internal;
import dev.playhead.context.Context;
import dev.playhead.replay.cache.Counts;
import dev.playhead.replay.cache.Outcome;
import dev.playhead.replay.cache.Stretch;
import dev.playhead.row.IndicatorRow;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.Micros;
import java.io.IOException;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * How a simulation went over time.
 *
 * @param stretches with about equally many requests, and the same for each policy
 * @param deltas ABM's looping indicators at its updates, from a simulator with details
 */
@Internal
public record Course(List<Stretch> stretches, List<Double> deltas) implements Serializable {
  /**
   * Enough to resample, and few enough that each outlasts most of a cache's memory of the one
   * before.
   */
  private static final int STRETCHES = 40;

  /** Those of simulations that the simulator has finished. */
  public static Map<SimulationSpec, Course> read(
      Context context, Simulator simulator, List<SimulationSpec> specs) {
    List<Course> courses =
        Tasks.mapInBatches(
            context.begin("Reading how each simulation went"),
            specs.stream().map(simulator::checkpoint).toList(),
            checkpoint -> {
              SimulationRows rows =
                  checkpoint
                      .find()
                      .orElseThrow(
                          () ->
                              new IOException(
                                  checkpoint.file()
                                      + " is missing. All executors must share the workspace"));
              return new Course(
                  rows.stretches(), rows.indicators().stream().map(IndicatorRow::delta).toList());
            });
    Map<SimulationSpec, Course> found = new LinkedHashMap<>();
    IntStream.range(0, specs.size()).forEach(i -> found.put(specs.get(i), courses.get(i)));
    return found;
  }

  /** The share of the log that is replayed before counting starts. */
  public static double warmupShare(Simulator simulator) throws IOException {
    TaskPlanner planner = simulator.planner();
    if (!planner.scenario().warmsUpOnce()) {
      return 0;
    }
    long counted = planner.totals().firstMicros() + Micros.of(planner.scenario().warmupSeconds());
    return IntStream.range(0, 1000)
            .filter(share -> planner.traces().timeAt(share / 1000.0) >= counted)
            .findFirst()
            .orElse(1000)
        / 1000.0;
  }

  /** {@code counts} are the outcome's own, or their estimate for all videos. */
  static List<Stretch> stretches(Outcome outcome, Counts counts) {
    return outcome.windows().stretches(STRETCHES).stream()
        .map(
            stretch ->
                counts.equals(outcome.counts())
                    ? stretch
                    : stretch.scaled(outcome.counts(), counts))
        .toList();
  }
}
