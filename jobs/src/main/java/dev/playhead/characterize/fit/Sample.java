package dev.playhead.characterize.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.util.FastMath;

/**
 * A metric's samples as the log shows them, and how likely a law makes them.
 *
 * <p>A length is the difference of two rounded times. One of 0.3 steps is logged as 0 seven times
 * in ten, and as 1 otherwise. So the share logged above k is the mean of the law's survival
 * function from k to k + 1.
 */
final class Sample {
  /** From this many steps on, the density stands for the interval. */
  private static final int COARSE_STEPS = 20;

  /** Up to here, the histogram's bins are narrower than a step. */
  private static final int RESOLVED_STEPS = 100;

  /** Bins this close, in logarithms, make one term of the likelihood. */
  private static final double TERM_WIDTH = 0.05;

  private static final GaussIntegrator FINE = new GaussIntegratorFactory().legendre(16, 0, 1);
  private static final GaussIntegrator MIDDLING = new GaussIntegratorFactory().legendre(5, 0, 1);
  private static final GaussIntegrator ROUGH = new GaussIntegratorFactory().legendre(2, 0, 1);

  final Scale scale;

  /** The step of rounding, or 0 for values that are taken as exact. */
  final double step;

  /** Ascending. */
  final List<Bin> observed;

  final long events;
  final long censored;

  /** Zeros that rounding does not explain. They are no part of the sample. */
  final long zerosApart;

  final SurvivalCurve curve;
  private final List<Bin> coarse;
  private final List<Bin> exactTerms;
  private final List<Bin> censoredTerms;

  Sample(Histogram histogram) {
    scale = histogram.scale;
    step = scale == Scale.LENGTH ? histogram.resolution() : 0;
    List<Bin> all = step > 0 ? snapped(histogram.observed()) : histogram.observed();
    long zeros = countUpTo(all, 0);
    long near = countUpTo(all, RESOLVED_STEPS * step) - zeros;
    // Zeros from rounding have neighbours. Those of viewers who seek twice at once have none.
    boolean apart = step == 0 || (zeros > near && 10 * near < Bin.total(all).count - zeros);
    zerosApart = apart ? zeros : 0;
    observed = all.stream().filter(bin -> !apart || bin.max > 0).toList();
    events = Bin.total(observed).count;
    censored = Bin.total(histogram.censored()).count;
    curve = new SurvivalCurve(observed, histogram.censored());
    coarse = observed.stream().filter(this::isCoarse).toList();
    exactTerms = terms(observed.stream().filter(bin -> !isCoarse(bin)).toList());
    censoredTerms = terms(histogram.censored());
  }

  /** Whether any value is so small that its rounding matters. */
  boolean isRounded() {
    return !coarse.isEmpty();
  }

  double logLikelihood(Law law) {
    double sum = 0;
    double lastValue = Double.NaN;
    double lastAbove = 1;
    for (Bin bin : coarse) {
      double from =
          Math.abs(bin.min - step - lastValue) < step / 2 ? lastAbove : loggedFrom(law, bin.min);
      lastValue = bin.min;
      lastAbove = loggedAbove(law, bin.min);
      // Far out in a tail, the difference has no digits left.
      sum +=
          bin.count
              * (from - lastAbove > 1e-11
                  ? FastMath.log((from - lastAbove) / step)
                  : law.logDensityAt(Math.max(bin.min, step / 2)));
    }
    for (Bin bin : exactTerms) {
      // Two points with the mean and variance of the bin's logarithms stand for all of its samples.
      double deviation = bin.logDeviation();
      sum +=
          bin.count
              / 2.0
              * (law.logDensityAt(Math.max(observed.get(0).min, point(bin, -deviation)))
                  + law.logDensityAt(point(bin, deviation)));
    }
    for (Bin bin : censoredTerms) {
      sum += bin.count * FastMath.log(Math.max(Double.MIN_NORMAL, law.above(point(bin, 0))));
    }
    return sum;
  }

  /** The share that the law would have logged as more than the value. */
  double loggedAbove(Law law, double value) {
    double steps = value / step;
    if (step == 0 || steps >= COARSE_STEPS - 0.5) {
      return law.above(value + step / 2);
    }
    // Nearly all of a law can lie in a corner of the first step, so the points crowd there.
    return steps < 0.5
        ? FINE.integrate(u -> 4 * u * u * u * law.above(step * u * u * u * u))
        : (steps < 3.5 ? MIDDLING : ROUGH).integrate(u -> law.above(value + step * u));
  }

  /** The share that it would have logged as the value or more. */
  double loggedFrom(Law law, double value) {
    if (step == 0) {
      return law.above(scale == Scale.COUNT ? value - 1 : Math.nextDown(value));
    }
    return value < step / 2 ? 1 : loggedAbove(law, Math.max(0, value - step));
  }

  private boolean isCoarse(Bin bin) {
    return bin.max < (COARSE_STEPS - 0.5) * step;
  }

  private double point(Bin bin, double offset) {
    return bin.min == bin.max ? bin.min : scale.unstretch(bin.meanLog() + offset);
  }

  /**
   * Moves small values onto the steps. A zero gets the logarithm of a third of a step, for first
   * guesses.
   */
  private List<Bin> snapped(List<Bin> bins) {
    TreeMap<Double, Bin> snapped = new TreeMap<>();
    for (Bin bin : bins) {
      double value = Math.rint(bin.mean() / step) * step;
      if (value < RESOLVED_STEPS * step) {
        snapped
            .computeIfAbsent(value, unused -> new Bin())
            .add(value, FastMath.log(Math.max(value, step / 3)), bin.count);
      } else {
        snapped.computeIfAbsent(bin.mean(), unused -> new Bin()).add(bin);
      }
    }
    return List.copyOf(snapped.values());
  }

  private List<Bin> terms(List<Bin> bins) {
    List<Bin> terms = new ArrayList<>();
    double start = Double.NEGATIVE_INFINITY;
    for (Bin bin : bins) {
      if (bin.meanLog() > start + TERM_WIDTH) {
        start = bin.meanLog();
        terms.add(new Bin());
      }
      terms.get(terms.size() - 1).add(bin);
    }
    return terms;
  }

  private static long countUpTo(List<Bin> bins, double value) {
    return bins.stream().filter(bin -> bin.max <= value).mapToLong(bin -> bin.count).sum();
  }
}
