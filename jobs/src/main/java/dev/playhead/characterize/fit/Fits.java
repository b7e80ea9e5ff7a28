package dev.playhead.characterize.fit;

import static java.util.Objects.requireNonNull;

import dev.playhead.row.FitCurveRow;
import dev.playhead.trace.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.util.FastMath;

/** Fits families to a metric by maximum likelihood, and mixtures of two if none of them will do. */
public final class Fits {
  private static final double DERIVATIVE_STEP = 1e-3;

  /**
   * Where censoring has left fewer samples, the curve is mostly chance and no distance is taken.
   */
  private static final int LEAST_AT_RISK = 30;

  private static final int CURVE_POINTS = 60;

  private final String metric;
  private final Sample sample;
  private final Bin all;
  private final List<SurvivalCurve.Step> drawn;

  private Fits(String metric, Sample sample) {
    this.metric = metric;
    this.sample = sample;
    all = Bin.total(sample.observed);
    drawn = thinned(sample.curve.steps);
  }

  public static Fitted of(String metric, Histogram histogram, int leastSamples) {
    return new Fits(metric, new Sample(histogram)).fit(leastSamples);
  }

  private Fitted fit(int leastSamples) {
    boolean wholes = sample.scale == Scale.SHARE && all.max >= 1;
    long usable =
        sample.events - (wholes ? sample.observed.get(sample.observed.size() - 1).count : 0);
    if (usable < leastSamples) {
      return subject(
              "too little data: " + usable + " usable samples, and a fit needs " + leastSamples)
          .unfitted();
    }
    if (!(all.logDeviation() > 1e-3)) {
      return subject("all samples are about equal").unfitted();
    }
    List<Fitted.Candidate> fits =
        new ArrayList<>(
            switch (sample.scale) {
              case LENGTH, PLAIN_LENGTH ->
                  List.of(
                      single(Family.LOGNORMAL),
                      single(Family.WEIBULL),
                      single(Family.EXPONENTIAL),
                      single(Family.GAMMA),
                      pareto());
              case SHARE -> List.of(single(wholes ? Family.BETA_OR_WHOLE : Family.BETA));
              case COUNT ->
                  List.of(
                      single(Family.GEOMETRIC),
                      single(Family.POISSON),
                      single(Family.NEGATIVE_BINOMIAL));
            });
    if (fits.stream().noneMatch(Fitted.Candidate::good) && sample.observed.size() > 1) {
      Family.parts(sample.scale).forEach(part -> fits.add(mixture(part)));
    }
    return subject(note()).ranked(fits);
  }

  private Fitted.Candidate single(Family family) {
    return candidate(family, List.of(family.guess().apply(all)));
  }

  /**
   * Unless rounding blurs it, the scale is the smallest value, whose excess over the true scale is
   * again Pareto's.
   */
  private Fitted.Candidate pareto() {
    if (sample.isRounded()) {
      double[] start = Family.PARETO.guess().apply(all);
      start[1] = Math.max(start[1], sample.step / 4);
      return candidate(Family.PARETO, List.of(start));
    }
    Fitted.Candidate fit = single(Family.paretoFrom(all.min));
    double shape = requireNonNull(fit.estimates().values().get("shape"));
    fit.estimates()
        .put(
            "scale",
            all.min,
            all.min * FastMath.pow(0.05, 1 / (shape * sample.curve.samples)),
            all.min);
    return fit;
  }

  /** The search starts from three ways to cut the samples in two. */
  private Fitted.Candidate mixture(Family part) {
    List<Bin> bins = sample.observed;
    return candidate(
        part.mixture(),
        DoubleStream.of(0.15, 0.5, 0.85)
            .mapToInt(
                share -> {
                  int cut = 1;
                  for (long below = bins.get(0).count;
                      cut < bins.size() - 1 && below < share * all.count;
                      cut++) {
                    below += bins.get(cut).count;
                  }
                  return cut;
                })
            .distinct()
            .mapToObj(
                cut ->
                    part.mixtureGuess(
                        Bin.total(bins.subList(0, cut)), Bin.total(bins.subList(cut, bins.size()))))
            .toList());
  }

  private Fitted.Candidate candidate(Family family, List<double[]> starts) {
    Maximum maximum =
        new Maximum(
            family.parameters(),
            values -> sample.logLikelihood(family.law().apply(values)),
            starts);
    Law law = family.law().apply(maximum.values());
    double ks = 0;
    boolean good = true;
    for (SurvivalCurve.Step step : sample.curve.steps) {
      if (sample.censored == 0 || step.atRisk() >= Math.min(LEAST_AT_RISK, sample.events / 4.0)) {
        double gap =
            Math.max(
                Math.abs(sample.loggedFrom(law, step.bin().min) - step.before()),
                Math.abs(sample.loggedAbove(law, step.bin().max) - step.after()));
        ks = Math.max(ks, gap);
        good &= gap <= Math.max(Fitted.TOLERANCE, sample.curve.chance(step));
      }
    }
    return new Fitted.Candidate(
        family.name(),
        maximum.estimates(DERIVATIVE_STEP),
        maximum.logLikelihood(),
        ks,
        good,
        drawn.stream()
            .map(
                step ->
                    new FitCurveRow(
                        metric,
                        family.name(),
                        step.bin().max,
                        sample.loggedAbove(law, step.bin().max),
                        Double.NaN,
                        Double.NaN))
            .toList());
  }

  private Fitted.Subject subject(String note) {
    return new Fitted.Subject(
        metric,
        sample.curve.samples,
        sample.censored,
        sample.isRounded() && sample.step > 1e-6 ? sample.step : Double.NaN,
        note,
        drawn.stream()
            .map(
                step ->
                    new FitCurveRow(
                        metric,
                        Fitted.OBSERVED,
                        step.bin().max,
                        step.after(),
                        step.bound(-1),
                        step.bound(1)))
            .toList());
  }

  private String note() {
    return "fitted to "
        + Units.formatCount(sample.curve.samples, "sample")
        + (sample.zerosApart > 0
            ? " above 0, without " + Units.formatCount(sample.zerosApart, "zero")
            : "")
        + (sample.censored > 0
            ? "; "
                + Units.formatCount(sample.censored)
                + " were cut short and count as at least that much"
            : "")
        + (sample.isRounded() && sample.step > 1e-6
            ? "; the log rounds to " + Units.plain(sample.step) + " s"
            : "");
  }

  /** Enough steps to draw the curve on linear and on logarithmic axes. */
  private static List<SurvivalCurve.Step> thinned(List<SurvivalCurve.Step> steps) {
    List<SurvivalCurve.Step> kept = new ArrayList<>();
    for (int i = 0; i < steps.size(); i++) {
      SurvivalCurve.Step step = steps.get(i);
      SurvivalCurve.Step last = kept.isEmpty() ? null : kept.get(kept.size() - 1);
      if (last == null
          || i >= steps.size() - 2
          || last.after() - step.after() >= Math.min(1.0 / CURVE_POINTS, last.after() / 4)
          || step.bin().meanLog() - last.bin().meanLog() >= 0.3) {
        kept.add(step);
      }
    }
    return kept;
  }
}
