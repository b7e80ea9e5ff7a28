package dev.playhead.characterize.fit;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.util.FastMath;

/**
 * The Kaplan-Meier estimate of the share of samples above each value. Without censoring it is the
 * plain share.
 */
final class SurvivalCurve {
  /** The mean is unknown if more than this share lies beyond the last observed value. */
  private static final double MOST_UNSEEN = 0.05;

  /** The 95% point of Kolmogorov's distribution. */
  static final double KOLMOGOROV = 1.358;

  final List<Step> steps = new ArrayList<>();
  final long samples;
  private final double largest;

  /**
   * The fall of the curve across a bin.
   *
   * @param variance Greenwood's, of the logarithm of {@code after}
   */
  record Step(Bin bin, double before, double after, double atRisk, double variance) {
    /** An end of the 95% interval, taken on the log-log scale so that it stays between 0 and 1. */
    double bound(int side) {
      return after == 0
          ? 0
          : FastMath.pow(
              after, FastMath.exp(side * Maximum.Z * Math.sqrt(variance) / FastMath.log(after)));
    }
  }

  SurvivalCurve(List<Bin> observed, List<Bin> censored) {
    samples = Bin.total(observed).count + Bin.total(censored).count;
    largest = Math.max(Bin.total(observed).max, Bin.total(censored).max);
    long left = samples;
    double share = 1;
    double variance = 0;
    int next = 0;
    for (Bin bin : observed) {
      // As is the custom with ties, those censored within the bin are at risk for all of it.
      for (; next < censored.size() && censored.get(next).mean() < bin.min; next++) {
        left -= censored.get(next).count;
      }
      double atRisk = (double) left;
      double after = share * (1 - bin.count / atRisk);
      variance += after == 0 ? 0 : bin.count / (atRisk * (atRisk - bin.count));
      steps.add(new Step(bin, share, after, atRisk, variance));
      share = after;
      left -= bin.count;
    }
  }

  /** NaN if the curve never falls that far. */
  double quantile(double quantile) {
    for (Step step : steps) {
      if (1 - step.after() >= quantile - 1e-11) {
        Bin bin = step.bin();
        double rank =
            Math.ceil(
                (quantile - 1 + step.before()) / (step.before() - step.after()) * bin.count - 1e-6);
        return bin.clamp(bin.min + (bin.max - bin.min) * (rank - 1) / Math.max(1, bin.count - 1));
      }
    }
    return Double.NaN;
  }

  /** The area under the curve, or NaN if too much of it is unseen. */
  double mean() {
    double unseen = steps.isEmpty() ? 1 : steps.get(steps.size() - 1).after();
    return unseen > MOST_UNSEEN
        ? Double.NaN
        : unseen * largest
            + steps.stream()
                .mapToDouble(step -> (step.before() - step.after()) * step.bin().mean())
                .sum();
  }

  /**
   * How far chance takes the curve from the truth: Hall and Wellner's 95% band, which is
   * Kolmogorov's without censoring.
   */
  double chance(Step step) {
    return KOLMOGOROV
        / Math.sqrt((double) samples)
        * Math.max(
            1,
            step.after() > 0
                ? step.after() * (1 + samples * step.variance())
                : step.before() * samples / step.atRisk());
  }
}
