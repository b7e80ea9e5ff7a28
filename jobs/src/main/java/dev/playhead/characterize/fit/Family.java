package dev.playhead.characterize.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.util.FastMath;

/**
 * A family of distributions.
 *
 * @param guess parameters from which to search, for samples with those moments
 */
record Family(
    String name,
    List<Parameter> parameters,
    Function<double[], Law> law,
    Function<Bin, double[]> guess) {
  /** Larger shapes only make the incomplete gamma and beta functions slow. */
  private static final double LARGEST_SHAPE = 1e6;

  /** A narrower part of a mixture would only sit on one repeated value. */
  private static final double NARROWEST_PART = 0.05;

  static final Family EXPONENTIAL =
      new Family(
          "exponential",
          List.of(Parameter.above("mean", 0)),
          p -> {
            double logMean = FastMath.log(p[0]);
            return new Law(x -> FastMath.exp(-x / p[0]), x -> -x / p[0] - logMean);
          },
          all -> new double[] {all.mean()});

  static final Family LOGNORMAL = lognormal(0);

  static final Family WEIBULL =
      new Family(
          "weibull",
          List.of(shape("shape"), Parameter.above("scale", 0)),
          p -> {
            double factor = FastMath.log(p[0] / p[1]);
            return new Law(
                x -> FastMath.exp(-FastMath.pow(x / p[1], p[0])),
                x -> {
                  double log = FastMath.log(x / p[1]);
                  return factor + (p[0] - 1) * log - FastMath.exp(p[0] * log);
                });
          },
          all ->
              new double[] {1.28 / spread(all), FastMath.exp(all.meanLog() + 0.45 * spread(all))});

  static final Family GAMMA =
      new Family(
          "gamma",
          List.of(shape("shape"), Parameter.above("scale", 0)),
          p -> {
            double factor = -Gamma.logGamma(p[0]) - FastMath.log(p[1]);
            return new Law(
                x -> Gamma.regularizedGammaQ(p[0], x / p[1]),
                x -> factor + (p[0] - 1) * FastMath.log(x / p[1]) - x / p[1]);
          },
          all -> {
            double shape = 0.3 + 1 / (spread(all) * spread(all));
            return new double[] {shape, all.mean() / shape};
          });

  static final Family PARETO =
      new Family(
          "pareto",
          List.of(shape("shape"), Parameter.above("scale", 0)),
          p -> pareto(p[0], p[1]),
          all -> new double[] {1 / spread(all), all.min / 2});

  static final Family BETA =
      new Family(
          "beta",
          List.of(shape("alpha"), shape("beta")),
          p -> {
            double factor = -Beta.logBeta(p[0], p[1]);
            return new Law(
                x -> x >= 1 ? 0 : Beta.regularizedBeta(1 - x, p[1], p[0]),
                x ->
                    x >= 1
                        ? Double.NEGATIVE_INFINITY
                        : factor + (p[0] - 1) * FastMath.log(x) + (p[1] - 1) * FastMath.log1p(-x));
          },
          all -> new double[] {1, 1});

  /** With a share of sessions that play the whole video. */
  static final Family BETA_OR_WHOLE =
      new Family(
          "beta",
          List.of(shape("alpha"), shape("beta"), new Parameter("whole", 0, 1)),
          p ->
              new Law(x -> x < 1 ? 1 : 0, x -> x < 1 ? Double.NEGATIVE_INFINITY : 0)
                  .mixedWith(p[2], BETA.law.apply(p)),
          all -> new double[] {1, 1, 0.2});

  // The families of counts start at one, and their mean is that of the count itself.

  static final Family GEOMETRIC =
      new Family(
          "geometric",
          List.of(Parameter.above("mean", 1)),
          p ->
              new Law(
                  k -> FastMath.pow(1 - 1 / p[0], k),
                  k -> (k - 1) * FastMath.log1p(-1 / p[0]) - FastMath.log(p[0])),
          all -> new double[] {all.mean() + 0.01});

  static final Family POISSON =
      new Family(
          "poisson",
          GEOMETRIC.parameters,
          p ->
              new Law(
                  k -> k < 1 ? 1 : Gamma.regularizedGammaP(k, p[0] - 1),
                  k -> (k - 1) * FastMath.log(p[0] - 1) - (p[0] - 1) - Gamma.logGamma(k)),
          GEOMETRIC.guess);

  static final Family NEGATIVE_BINOMIAL =
      new Family(
          "negative-binomial",
          List.of(Parameter.above("mean", 1), shape("shape")),
          p -> {
            double more = (p[0] - 1) / (p[0] - 1 + p[1]);
            return new Law(
                k -> k < 1 ? 1 : Beta.regularizedBeta(more, k, p[1]),
                k ->
                    p[1] * FastMath.log1p(-more)
                        + (k - 1) * FastMath.log(more)
                        - Beta.logBeta(k, p[1])
                        - FastMath.log(k - 1 + p[1]));
          },
          all -> new double[] {all.mean() + 0.01, 1});

  /** The families of which a mixture of two is tried. */
  static List<Family> parts(Scale scale) {
    return switch (scale) {
      case LENGTH, PLAIN_LENGTH -> List.of(lognormal(NARROWEST_PART), EXPONENTIAL);
      case COUNT -> List.of(GEOMETRIC, POISSON);
      case SHARE -> List.of();
    };
  }

  /** Pareto's, from a known smallest value. */
  static Family paretoFrom(double scale) {
    return new Family(
        "pareto",
        List.of(shape("shape")),
        p -> pareto(p[0], scale),
        all -> new double[] {1 / spread(all)});
  }

  /**
   * Two of this family. The parameters are the first's weight, the first's own, and the second's.
   */
  Family mixture() {
    int size = parameters.size();
    List<Parameter> both = new ArrayList<>(List.of(new Parameter("weight", 0, 1)));
    for (int part = 1; part <= 2; part++) {
      for (Parameter parameter : parameters) {
        both.add(new Parameter(parameter.name() + part, parameter.low(), parameter.high()));
      }
    }
    return new Family(
        name + "-mixture",
        both,
        p ->
            law.apply(Arrays.copyOfRange(p, 1, 1 + size))
                .mixedWith(p[0], law.apply(Arrays.copyOfRange(p, 1 + size, p.length))),
        all -> mixtureGuess(all, all));
  }

  /** Parameters of the {@link #mixture} whose parts have those samples. */
  double[] mixtureGuess(Bin first, Bin second) {
    return Stream.of(
            new double[] {(double) first.count / (first.count + second.count)},
            guess.apply(first),
            guess.apply(second))
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  private static Family lognormal(double narrowest) {
    return new Family(
        "lognormal",
        List.of(Parameter.free("mu"), Parameter.above("sigma", narrowest)),
        p -> {
          double factor = -FastMath.log(p[1] * Math.sqrt(2 * Math.PI));
          return new Law(
              x -> Erf.erfc((FastMath.log(x) - p[0]) / (p[1] * Math.sqrt(2))) / 2,
              x -> {
                double log = FastMath.log(x);
                return factor - log - (log - p[0]) * (log - p[0]) / (2 * p[1] * p[1]);
              });
        },
        all -> new double[] {all.meanLog(), Math.max(4 * narrowest, spread(all))});
  }

  private static Law pareto(double shape, double scale) {
    return new Law(
        x -> x <= scale ? 1 : FastMath.pow(scale / x, shape),
        x ->
            x < scale
                ? Double.NEGATIVE_INFINITY
                : FastMath.log(shape / x) + shape * FastMath.log(scale / x));
  }

  private static Parameter shape(String name) {
    return new Parameter(name, 0, LARGEST_SHAPE);
  }

  private static double spread(Bin all) {
    return Math.max(2e-3, all.logDeviation());
  }
}
