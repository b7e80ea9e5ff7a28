package dev.playhead.characterize.fit;

import org.apache.commons.math3.util.FastMath;

/** What kind of value a metric has. It decides the families, and how values are binned. */
public enum Scale {
  /** Seconds between two logged times or positions, each of which may be rounded. */
  LENGTH,
  /** Seconds taken as they stand, and only above zero, as published studies fit them. */
  PLAIN_LENGTH,
  /** From 0 to 1. */
  SHARE,
  /** A whole number from 1. */
  COUNT;

  /** Beyond the log-odds of any share below one. */
  private static final double WHOLE = 50;

  /** The logarithm, or for a share that of its odds, so that both of its ends are resolved. */
  double stretch(double value) {
    return this != SHARE
        ? FastMath.log(value)
        : value < 1 ? FastMath.log(value / (1 - value)) : WHOLE;
  }

  double unstretch(double stretched) {
    return this == SHARE ? 1 / (1 + FastMath.exp(-stretched)) : FastMath.exp(stretched);
  }
}
