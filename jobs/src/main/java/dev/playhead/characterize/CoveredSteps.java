package dev.playhead.characterize;

import dev.playhead.trace.Micros;
import dev.playhead.workspace.TimeSteps;
import dev.playhead.workspace.Totals;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.LongStream;

/**
 * Steps of one round length over the time that a log covers. A gap has none, so it dilutes no rate.
 */
final class CoveredSteps implements Serializable {
  private static final long serialVersionUID = 1;

  final long stepMicros;
  private final long[] starts;

  CoveredSteps(Coverage coverage, long stepMicros) {
    this.stepMicros = stepMicros;
    starts =
        coverage.stretches().entrySet().stream()
            .flatMapToLong(
                stretch ->
                    LongStream.rangeClosed(
                        Math.floorDiv(stretch.getKey(), stepMicros),
                        Math.floorDiv(stretch.getValue(), stepMicros)))
            .distinct()
            .map(step -> step * stepMicros)
            .toArray();
  }

  /** As long as those of a log without gaps that covers as much. */
  static CoveredSteps ofTimeline(Coverage coverage) {
    Totals joined =
        new Totals(0, 0, 0, 0, 0, 0, 0, 0, 0, Totals.NONE.footprint(), 0, coverage.micros(), 0);
    return new CoveredSteps(coverage, TimeSteps.over(joined).stepMicros());
  }

  int count() {
    return starts.length;
  }

  /** The last step that starts by then, or else the first. */
  int at(long timeMicros) {
    int found = Arrays.binarySearch(starts, timeMicros);
    return found >= 0 ? found : Math.max(0, -found - 2);
  }

  long start(int step) {
    return starts[step];
  }

  long end(int step) {
    return starts[step] + stepMicros;
  }

  double seconds() {
    return Micros.toSeconds(stepMicros);
  }
}
