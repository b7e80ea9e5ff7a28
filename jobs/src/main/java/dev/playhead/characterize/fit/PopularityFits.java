package dev.playhead.characterize.fit;

import dev.playhead.row.FitCurveRow;
import dev.playhead.trace.Units;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.math3.util.FastMath;

/**
 * Fits Zipf's and Mandelbrot's laws, by matching the videos' sorted counts with the {@link
 * SortedCounts} that a law would give.
 */
public final class PopularityFits {
  private static final String METRIC = "popularity";
  private static final int LEAST_VIDEOS = 5;
  private static final double STEEPEST = 10;

  /** The likelihood has slight kinks, which small differences would take for curvature. */
  private static final double DERIVATIVE_STEP = 0.01;

  private final int videos;
  private final long sessions;
  private final List<SortedCounts.Ranks> groups;
  private final double[] observed;
  private final SortedCounts expected;

  private PopularityFits(long[] ascending) {
    videos = ascending.length;
    sessions = Arrays.stream(ascending).sum();
    groups = SortedCounts.ranks(videos);
    observed =
        groups.stream()
            .mapToDouble(
                group ->
                    (double)
                            Arrays.stream(
                                    ascending,
                                    videos - (int) group.to(),
                                    videos - (int) group.from())
                                .sum()
                        / sessions)
            .toArray();
    expected = new SortedCounts(videos, sessions);
  }

  public static Fitted of(LongList sessionsPerVideo, int leastSamples) {
    return new PopularityFits(sessionsPerVideo.longStream().sorted().toArray()).fit(leastSamples);
  }

  private Fitted fit(int leastSamples) {
    if (videos < LEAST_VIDEOS || sessions < leastSamples) {
      return subject(
              "too little data: a fit needs "
                  + LEAST_VIDEOS
                  + " videos and "
                  + leastSamples
                  + " sessions")
          .unfitted();
    }
    if (sessions == videos) {
      return subject("too little data: no video was watched twice").unfitted();
    }
    String note =
        "sessions by the rank of their video, over the "
            + Units.formatCount(videos)
            + " videos that were watched";
    double peak =
        new BrentOptimizer(1e-6, 1e-5)
            .optimize(
                new MaxEval(1000),
                new UnivariateObjectiveFunction(exponent -> logLikelihood(exponent, 0)),
                GoalType.MAXIMIZE,
                new SearchInterval(0, STEEPEST, 0.8))
            .getPoint();
    double low = intervalEnd(peak, 0);
    // Near zero the counts hardly depend on the exponent, so the peak there is only noise.
    double exponent = low == 0 ? 0 : peak;
    Estimates plain = new Estimates();
    plain.put("exponent", exponent, low, intervalEnd(peak, STEEPEST));
    Fitted.Candidate zipf = candidate("zipf", plain, exponent, 0);
    if (exponent == 0) {
      return subject(note + "; their counts differ no more than chance would make them")
          .ranked(List.of(zipf));
    }
    Maximum shifted =
        new Maximum(
            List.of(new Parameter("exponent", 0, STEEPEST), Parameter.above("shift", -1)),
            p -> logLikelihood(p[0], p[1]),
            List.of(new double[] {exponent, 0}));
    return subject(note)
        .ranked(
            List.of(
                zipf,
                candidate(
                    "zipf-mandelbrot",
                    shifted.estimates(DERIVATIVE_STEP),
                    shifted.values()[0],
                    shifted.values()[1])));
  }

  /** Where the likelihood has fallen as far as a 95% interval allows, on the way to the limit. */
  private double intervalEnd(double peak, double limit) {
    double least = logLikelihood(peak, 0) - Maximum.Z * Maximum.Z / 2;
    UnivariateFunction excess = exponent -> logLikelihood(exponent, 0) - least;
    return excess.value(limit) >= 0
        ? limit
        : new BrentSolver(1e-5).solve(1000, excess, Math.min(peak, limit), Math.max(peak, limit));
  }

  private double logLikelihood(double exponent, double shift) {
    double[] shares = expected.shares(exponent, shift);
    return sessions
        * IntStream.range(0, shares.length)
            .mapToDouble(i -> observed[i] * FastMath.log(shares[i] / groups.get(i).videos()))
            .sum();
  }

  private Fitted.Candidate candidate(
      String family, Estimates estimates, double exponent, double shift) {
    double[] shares = expected.shares(exponent, shift);
    double gap = 0;
    double ks = 0;
    for (int i = 0; i < shares.length; i++) {
      gap += observed[i] - shares[i];
      ks = Math.max(ks, Math.abs(gap));
    }
    return new Fitted.Candidate(
        family,
        estimates,
        logLikelihood(exponent, shift),
        ks,
        ks <= Math.max(Fitted.TOLERANCE, SurvivalCurve.KOLMOGOROV / Math.sqrt((double) sessions)),
        curve(family, shares));
  }

  private Fitted.Subject subject(String note) {
    return new Fitted.Subject(
        METRIC, sessions, 0, Double.NaN, note, curve(Fitted.OBSERVED, observed));
  }

  private List<FitCurveRow> curve(String family, double[] shares) {
    return IntStream.range(0, shares.length)
        .mapToObj(
            i ->
                new FitCurveRow(
                    METRIC,
                    family,
                    groups.get(i).middle(),
                    shares[i] / groups.get(i).videos(),
                    Double.NaN,
                    Double.NaN))
        .toList();
  }
}
