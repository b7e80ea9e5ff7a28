package dev.playhead.characterize.fit;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.NonPositiveDefiniteMatrixException;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.PointValuePair;
import org.apache.commons.math3.optim.SimpleValueChecker;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.SimplexOptimizer;

/**
 * The peak of a log-likelihood, found by Nelder and Mead's simplex, with Wald intervals from its
 * curvature.
 */
final class Maximum {
  /** The normal quantile of a 95% interval. */
  static final double Z = 1.959964;

  private static final int SCOUTING_STEPS = 60;
  private static final int MOST_STEPS = 500;
  private static final double FARTHEST = 25;
  private static final double IMPOSSIBLE = -1e300;

  private final List<Parameter> parameters;
  private final ToDoubleFunction<double[]> logLikelihood;
  private final PointValuePair peak;

  /** The search goes on from the start that does best in a few steps. */
  Maximum(
      List<Parameter> parameters, ToDoubleFunction<double[]> logLikelihood, List<double[]> starts) {
    this.parameters = parameters;
    this.logLikelihood = logLikelihood;
    PointValuePair scouted =
        starts.stream()
            .map(
                start ->
                    IntStream.range(0, start.length)
                        .mapToDouble(i -> parameters.get(i).free(start[i]))
                        .toArray())
            .map(start -> climb(start, 0.3, SCOUTING_STEPS))
            .max(Comparator.comparingDouble(PointValuePair::getValue))
            .orElseThrow();
    peak = climb(scouted.getPoint(), 0.02, MOST_STEPS);
  }

  double[] values() {
    return values(peak.getPoint());
  }

  double logLikelihood() {
    return peak.getValue();
  }

  /**
   * @param step for the differences that stand for derivatives
   */
  Estimates estimates(double step) {
    Estimates estimates = new Estimates();
    double[] errors = standardErrors(step);
    for (int i = 0; i < errors.length; i++) {
      Parameter parameter = parameters.get(i);
      double free = peak.getPointRef()[i];
      estimates.put(
          parameter.name(),
          parameter.value(free),
          parameter.value(free - Z * errors[i]),
          parameter.value(free + Z * errors[i]));
    }
    return estimates;
  }

  private PointValuePair climb(double[] start, double side, int steps) {
    double[] sides = new double[start.length];
    Arrays.fill(sides, side);
    return new SimplexOptimizer(new SimpleValueChecker(1e-13, 1e-5, steps))
        .optimize(
            MaxEval.unlimited(),
            new ObjectiveFunction(this::at),
            GoalType.MAXIMIZE,
            new InitialGuess(start),
            new NelderMeadSimplex(sides));
  }

  private double at(double[] free) {
    if (Arrays.stream(free).anyMatch(value -> Math.abs(value) > FARTHEST)) {
      return IMPOSSIBLE;
    }
    double value = logLikelihood.applyAsDouble(values(free));
    return Double.isFinite(value) ? value : IMPOSSIBLE;
  }

  private double[] values(double[] free) {
    return IntStream.range(0, free.length)
        .mapToDouble(i -> parameters.get(i).value(free[i]))
        .toArray();
  }

  /** NaN where the peak is a ridge, so that the data do not settle the parameters. */
  private double[] standardErrors(double step) {
    int size = parameters.size();
    double[][] information = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        information[i][j] =
            (moved(i, step, j, -step)
                    + moved(i, -step, j, step)
                    - moved(i, step, j, step)
                    - moved(i, -step, j, -step))
                / (4 * step * step);
        information[j][i] = information[i][j];
      }
    }
    try {
      RealMatrix covariance =
          new CholeskyDecomposition(MatrixUtils.createRealMatrix(information), 1e-9, 1e-3)
              .getSolver()
              .getInverse();
      return IntStream.range(0, size)
          .mapToDouble(i -> Math.sqrt(covariance.getEntry(i, i)))
          .map(error -> error > 1e-9 ? error : Double.NaN)
          .toArray();
    } catch (NonPositiveDefiniteMatrixException e) {
      return IntStream.range(0, size).mapToDouble(i -> Double.NaN).toArray();
    }
  }

  private double moved(int one, double oneStep, int other, double otherStep) {
    double[] point = peak.getPoint();
    point[one] += oneStep;
    point[other] += otherStep;
    return at(point);
  }
}
