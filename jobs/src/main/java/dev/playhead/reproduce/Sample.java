package dev.playhead.reproduce;

import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/** One quantity as each seed measured it. Seeds share their workloads, so samples pair up. */
final class Sample {
  private final double[] bySeed;

  private Sample(double[] bySeed) {
    this.bySeed = bySeed;
  }

  /** A single value stands for every seed. */
  static Sample of(double... bySeed) {
    return new Sample(bySeed.clone());
  }

  static Sample mean(List<Sample> samples) {
    return fold(samples, Double::sum).over(of(samples.size()));
  }

  static Sample spread(List<Sample> samples) {
    return fold(samples, Math::max).minus(fold(samples, Math::min));
  }

  int seeds() {
    return bySeed.length;
  }

  double mean() {
    return StatUtils.mean(bySeed);
  }

  double min() {
    return StatUtils.min(bySeed);
  }

  double max() {
    return StatUtils.max(bySeed);
  }

  /** Of the mean. */
  double standardError() {
    return Math.sqrt(StatUtils.variance(bySeed) / seeds());
  }

  Sample minus(Sample other) {
    return with(other, (mine, theirs) -> mine - theirs);
  }

  Sample over(Sample other) {
    return with(other, (mine, theirs) -> mine / theirs);
  }

  /** The share by which this lies below the other. */
  Sample savingOver(Sample other) {
    return of(1).minus(over(other));
  }

  private static Sample fold(List<Sample> samples, DoubleBinaryOperator operator) {
    return samples.stream().reduce((a, b) -> a.with(b, operator)).orElseThrow();
  }

  private Sample with(Sample other, DoubleBinaryOperator operator) {
    return new Sample(
        IntStream.range(0, Math.max(seeds(), other.seeds()))
            .mapToDouble(seed -> operator.applyAsDouble(at(seed), other.at(seed)))
            .toArray());
  }

  private double at(int seed) {
    return bySeed[seeds() == 1 ? 0 : seed];
  }
}
