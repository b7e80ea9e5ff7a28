package dev.playhead.media.learn;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/** What the pace of runs says about the length of segments. */
final class Pace {
  /**
   * Players fill their buffers at first, so only the end of a long run shows the pace of playing.
   */
  private static final int LONG_RUN = 30;

  private static final int WINDOW = 10;
  private static final double[] TIMESCALES = {
    1, 25, 30, 50, 60, 100, 600, 1000, 10_000, 12_800, 15_360, 24_000, 25_000, 30_000, 44_100,
    48_000, 50_000, 60_000, 90_000, 1e6, 1e7
  };

  private Pace() {}

  /** Files that follow each other more slowly than this are no segments. */
  static <T> boolean isThatOfSegments(Runs<T> runs) {
    return Runs.median(
            runs.all.stream()
                .filter(run -> run.size() >= 3)
                .mapToDouble(
                    run -> (Runs.last(run).seconds() - run.get(0).seconds()) / (run.size() - 1)))
        <= 30;
  }

  /** 0 if the runs are too few, or do not agree. */
  static <T> double segmentSeconds(Runs<T> runs, boolean ranges) {
    double seconds = steady(runs, LONG_RUN, WINDOW, 0.5);
    seconds = seconds > 0 ? seconds : steady(runs, 8, 4, 0.8);
    if (seconds > 0 && runs.step > 1 && !ranges) {
      double step =
          runs.all.stream()
              .flatMapToDouble(
                  run ->
                      IntStream.range(1, run.size())
                          .mapToDouble(
                              i -> (double) (run.get(i).position() - run.get(i - 1).position())))
              .filter(rise -> rise < 3.0 * runs.step)
              .average()
              .orElseThrow();
      for (double timescale : TIMESCALES) {
        if (Math.abs(step / timescale / seconds - 1) < 0.02) {
          return rounded(step / timescale, 0.005);
        }
      }
    }
    return rounded(seconds, 0.04);
  }

  /** To half a second if that is within the tolerance, and else to a hundredth. */
  private static double rounded(double seconds, double tolerance) {
    double round = Math.round(2 * seconds) / 2.0;
    return Math.abs(round - seconds) <= tolerance * seconds
        ? round
        : Math.round(100 * seconds) / 100.0;
  }

  private static <T> double steady(Runs<T> runs, int shortest, int window, double agreeing) {
    double[] paces =
        runs.all.stream()
            .filter(run -> run.size() >= shortest)
            .flatMapToDouble(
                run ->
                    IntStream.range(
                            Math.max(window, Math.min(LONG_RUN - 1, run.size() / 2 + window / 2)),
                            run.size())
                        .mapToDouble(
                            i -> (run.get(i).seconds() - run.get(i - window).seconds()) / window))
            .toArray();
    double median = Runs.median(Arrays.stream(paces));
    DoubleSummaryStatistics near =
        Arrays.stream(paces)
            .filter(pace -> Math.abs(pace - median) <= 0.15 * median)
            .summaryStatistics();
    return median >= 0.5 && near.getCount() >= Math.max(WINDOW, agreeing * paces.length)
        ? near.getAverage()
        : 0;
  }
}
