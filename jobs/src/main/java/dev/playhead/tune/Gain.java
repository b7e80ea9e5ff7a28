package dev.playhead.tune;

import dev.playhead.replay.cache.Stretch;
import dev.playhead.row.GainRow;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The share of the default's score that tuning saves, with its 95% interval. What is unknown is
 * NaN.
 */
record Gain(double share, double low, double high) {
  static final Gain UNKNOWN = new Gain(Double.NaN, Double.NaN, Double.NaN);

  /** Neighbouring stretches share a cache's contents and an audience, so they are drawn in runs. */
  private static final int RUN = 3;

  private static final int LEAST_RUNS = 4;
  private static final int RESAMPLES = 2000;

  /**
   * A circular block bootstrap over the stretches, which both lists have in the same order.
   * Percentiles of few blocks are too narrow, so they are moved out to where Student's t has its
   * own.
   */
  static Gain of(Objective objective, List<Stretch> tuned, List<Stretch> defaults, long seed) {
    int count = tuned.size();
    double share = saved(objective.of(tuned), objective.of(defaults));
    double runs = (double) count / RUN;
    if (runs < LEAST_RUNS) {
      return new Gain(share, Double.NaN, Double.NaN);
    }
    SplittableRandom random = new SplittableRandom(seed);
    double[] shares = new double[RESAMPLES];
    for (int i = 0; i < RESAMPLES; i++) {
      int[] starts = random.ints(count / RUN + 1, 0, count).toArray();
      List<Integer> drawn =
          IntStream.range(0, count).mapToObj(at -> (starts[at / RUN] + at % RUN) % count).toList();
      shares[i] =
          saved(
              objective.of(drawn.stream().map(tuned::get).toList()),
              objective.of(drawn.stream().map(defaults::get).toList()));
    }
    double tail =
        100
            * new NormalDistribution()
                .cumulativeProbability(
                    Math.sqrt(runs / (runs - 1))
                        * new TDistribution(runs - 1).inverseCumulativeProbability(0.025));
    return new Gain(
        share, StatUtils.percentile(shares, tail), StatUtils.percentile(shares, 100 - tail));
  }

  GainRow.Finding finding() {
    if (Double.isNaN(low) || Double.isNaN(high)) {
      return GainRow.Finding.UNKNOWN;
    }
    if (low == 0 && high == 0) {
      return GainRow.Finding.SAME;
    }
    return low > 0 ? GainRow.Finding.GAIN : high < 0 ? GainRow.Finding.LOSS : GainRow.Finding.NOISE;
  }

  /** A loss counts as the whole at most, so that a default without misses gives a number too. */
  private static double saved(double tuned, double standard) {
    return tuned == standard ? 0 : Math.max(-1, 1 - tuned / standard);
  }
}
