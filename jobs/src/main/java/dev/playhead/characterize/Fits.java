package dev.playhead.characterize;

import dev.playhead.row.FitRow;
import dev.playhead.workload.FittedFamilies;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.distribution.RealDistribution;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.util.FastMath;

/** Fits families to a metric by maximum likelihood, and picks the best by AIC. */
final class Fits {
  static final String NONE = "none";

  private static final int MOST_EVALUATIONS = 1000;

  private final List<Histogram.Bin> bins;
  private final Histogram.Bin total;
  private final double count;
  private final double mean;
  private final double meanLog;
  private final double logDeviation;

  /** {@code logLikelihood} is the mean over the samples. */
  record Fit(String family, Map<String, Double> parameters, double logLikelihood, double ks) {}

  private Fits(List<Histogram.Bin> bins) {
    this.bins = bins;
    total = Histogram.total(bins);
    count = (double) total.count;
    mean = total.sum / count;
    meanLog = total.sumLog / count;
    logDeviation = Math.sqrt(Math.max(0, total.sumLogSquared / count - meanLog * meanLog));
  }

  static List<FitRow> of(Metric metric, Histogram histogram, int leastSamples) {
    boolean share = metric == Metric.WATCHED_SHARE;
    Fits fits =
        new Fits(histogram.positive().stream().filter(bin -> !share || bin.max < 1).toList());
    long samples = fits.total.count;
    if (samples < leastSamples || !(fits.logDeviation > 1e-3)) {
      return List.of(
          unfitted(
              metric.label(),
              samples,
              samples < leastSamples
                  ? "too little data: "
                      + samples
                      + " usable samples, and a fit needs "
                      + leastSamples
                  : "all samples are about equal"));
    }
    String note =
        "fitted to the "
            + samples
            + " of "
            + histogram.count()
            + " samples "
            + (share ? "between 0 and 1" : "above 0")
            + "; open plays add no time";
    return rank(
        metric.label(),
        share
            ? List.of(fits.beta())
            : List.of(
                fits.lognormal(), fits.weibull(), fits.exponential(), fits.gamma(), fits.pareto()),
        samples,
        note);
  }

  static FitRow unfitted(String metric, long samples, String reason) {
    return new FitRow(metric, NONE, Map.of(), Double.NaN, false, Double.NaN, samples, reason);
  }

  static List<FitRow> rank(String metric, List<Fit> fits, long samples, String note) {
    ToDoubleFunction<Fit> aic =
        fit -> 2 * fit.parameters().size() - 2 * fit.logLikelihood() * samples;
    Fit best = Collections.min(fits, Comparator.comparingDouble(aic));
    return fits.stream()
        .map(
            fit ->
                new FitRow(
                    metric,
                    fit.family(),
                    fit.parameters(),
                    fit.ks(),
                    fit.equals(best),
                    aic.applyAsDouble(fit),
                    samples,
                    note))
        .toList();
  }

  private Fit fit(String family, Map<String, Double> parameters, double logLikelihood) {
    return new Fit(
        family, parameters, logLikelihood, ks(FittedFamilies.distribution(family, parameters)));
  }

  private Fit lognormal() {
    double likelihood = -meanLog - FastMath.log(logDeviation * Math.sqrt(2 * Math.PI)) - 0.5;
    return fit("lognormal", Map.of("mu", meanLog, "sigma", logDeviation), likelihood);
  }

  private Fit exponential() {
    return fit("exponential", Map.of("mean", mean), -FastMath.log(mean) - 1);
  }

  private Fit gamma() {
    double spread = FastMath.log(mean) - meanLog;
    double shape = solve(k -> FastMath.log(k) - Gamma.digamma(k) - spread);
    double scale = mean / shape;
    double likelihood =
        (shape - 1) * meanLog - shape - shape * FastMath.log(scale) - Gamma.logGamma(shape);
    return fit("gamma", Map.of("shape", shape, "scale", scale), likelihood);
  }

  private Fit pareto() {
    double shape = 1 / (meanLog - FastMath.log(total.min));
    return fit(
        "pareto", Map.of("scale", total.min, "shape", shape), FastMath.log(shape) - 1 - meanLog);
  }

  /** Weibull has no sufficient statistics, so each bin stands at its geometric mean. */
  private Fit weibull() {
    Histogram.Bin last = bins.get(bins.size() - 1);
    double top = last.sumLog / last.count;
    // Powers are taken relative to the largest, so that none overflows.
    BiFunction<Double, Boolean, Double> powers =
        (k, weighted) ->
            bins.stream()
                .mapToDouble(
                    bin ->
                        (weighted ? bin.sumLog : (double) bin.count)
                            * FastMath.exp(k * (bin.sumLog / bin.count - top)))
                .sum();
    double shape = solve(k -> 1 / k + meanLog - powers.apply(k, true) / powers.apply(k, false));
    double logScale = top + FastMath.log(powers.apply(shape, false) / count) / shape;
    double likelihood = FastMath.log(shape) - shape * logScale + (shape - 1) * meanLog - 1;
    double scale = FastMath.exp(logScale);
    return fit("weibull", Map.of("shape", shape, "scale", scale), likelihood);
  }

  private Fit beta() {
    double meanLogComplement = total.sumLogComplement / count;
    DoubleUnaryOperator betaFor =
        alpha -> solve(b -> Gamma.digamma(alpha + b) - Gamma.digamma(b) + meanLogComplement);
    double alpha =
        solve(a -> Gamma.digamma(a + betaFor.applyAsDouble(a)) - Gamma.digamma(a) + meanLog);
    double beta = betaFor.applyAsDouble(alpha);
    double likelihood =
        (alpha - 1) * meanLog + (beta - 1) * meanLogComplement - Beta.logBeta(alpha, beta);
    return fit("beta", Map.of("alpha", alpha, "beta", beta), likelihood);
  }

  /** The root of a score that falls from positive to negative, sought on a logarithmic scale. */
  private static double solve(UnivariateFunction score) {
    UnivariateFunction logarithmic = log -> score.value(FastMath.exp(log));
    double high = -7;
    while (high < 15 && logarithmic.value(high) > 0) {
      high++;
    }
    return FastMath.exp(
        high == -7 || high == 15
            ? high
            : new BrentSolver(1e-9).solve(MOST_EVALUATIONS, logarithmic, high - 1, high));
  }

  /** The largest gap between the two distribution functions, at the ends of the bins. */
  private double ks(RealDistribution fitted) {
    double largest = 0;
    long below = 0;
    for (Histogram.Bin bin : bins) {
      largest = Math.max(largest, Math.abs(fitted.cumulativeProbability(bin.min) - below / count));
      below += bin.count;
      largest = Math.max(largest, Math.abs(fitted.cumulativeProbability(bin.max) - below / count));
    }
    return largest;
  }
}
