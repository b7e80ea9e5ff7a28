package dev.playhead.characterize.fit;

import org.apache.commons.math3.util.FastMath;

/** A parameter and its open range. The search moves it on a scale on which it has no bounds. */
record Parameter(String name, double low, double high) {
  static Parameter free(String name) {
    return above(name, Double.NEGATIVE_INFINITY);
  }

  static Parameter above(String name, double low) {
    return new Parameter(name, low, Double.POSITIVE_INFINITY);
  }

  double value(double free) {
    if (Double.isInfinite(low)) {
      return free;
    }
    return low
        + (Double.isInfinite(high) ? FastMath.exp(free) : (high - low) / (1 + FastMath.exp(-free)));
  }

  /** The inverse of {@link #value}. A value out of range comes to lie just inside. */
  double free(double value) {
    if (Double.isInfinite(low)) {
      return value;
    }
    return FastMath.log(
        Math.max(1e-6, value - low) / (Double.isInfinite(high) ? 1 : Math.max(1e-6, high - value)));
  }
}
