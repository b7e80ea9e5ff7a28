package dev.playhead.characterize.fit;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.util.FastMath;

/**
 * One distribution of a family.
 *
 * @param survival the probability of more than a value
 * @param logDensity for a count, and for a share of one, the logarithm of its probability
 */
record Law(DoubleUnaryOperator survival, DoubleUnaryOperator logDensity) {
  double above(double value) {
    return survival.applyAsDouble(value);
  }

  double logDensityAt(double value) {
    return logDensity.applyAsDouble(value);
  }

  /** This law with that weight, and the other with the rest. */
  Law mixedWith(double weight, Law other) {
    return new Law(
        x -> weight * above(x) + (1 - weight) * other.above(x),
        x ->
            FastMath.log(
                weight * FastMath.exp(logDensityAt(x))
                    + (1 - weight) * FastMath.exp(other.logDensityAt(x))));
  }
}
