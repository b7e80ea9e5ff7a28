package dev.playhead.workload;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.distribution.ExponentialDistribution;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.LogNormalDistribution;
import org.apache.commons.math3.distribution.ParetoDistribution;
import org.apache.commons.math3.distribution.RealDistribution;
import org.apache.commons.math3.distribution.WeibullDistribution;

/** The distribution that a family and parameters of the table {@code fits} stand for. */
public final class FittedFamilies {
  private FittedFamilies() {}

  public static RealDistribution distribution(String family, Map<String, Double> parameters) {
    ToDoubleFunction<String> value = name -> requireNonNull(parameters.get(name));
    return switch (family) {
      case "lognormal" ->
          new LogNormalDistribution(value.applyAsDouble("mu"), value.applyAsDouble("sigma"));
      case "weibull" ->
          new WeibullDistribution(value.applyAsDouble("shape"), value.applyAsDouble("scale"));
      case "gamma" ->
          new GammaDistribution(value.applyAsDouble("shape"), value.applyAsDouble("scale"));
      case "pareto" ->
          new ParetoDistribution(value.applyAsDouble("scale"), value.applyAsDouble("shape"));
      case "beta" ->
          new BetaDistribution(value.applyAsDouble("alpha"), value.applyAsDouble("beta"));
      default -> new ExponentialDistribution(value.applyAsDouble("mean"));
    };
  }
}
