package dev.playhead.calibrate;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A model's hits and misses beside the logged ones. No model can know about an object's first
 * request, so there the log is taken at its word.
 */
final class Agreement implements Serializable {
  static final int STEPS = 50;
  private static final long serialVersionUID = 1;

  final long[] requests = new long[STEPS];
  final long[] loggedMisses = new long[STEPS];
  final long[] modelMisses = new long[STEPS];
  long warmHits;
  long bothHit;
  long bothMiss;
  long onlyLoggedMiss;
  long onlyModelMiss;

  void count(int step, boolean first, boolean loggedMiss, boolean modelMiss) {
    requests[step]++;
    loggedMisses[step] += loggedMiss ? 1 : 0;
    modelMisses[step] += (first ? loggedMiss : modelMiss) ? 1 : 0;
    if (first) {
      warmHits += loggedMiss ? 0 : 1;
    } else if (loggedMiss) {
      bothMiss += modelMiss ? 1 : 0;
      onlyLoggedMiss += modelMiss ? 0 : 1;
    } else {
      bothHit += modelMiss ? 0 : 1;
      onlyModelMiss += modelMiss ? 1 : 0;
    }
  }

  /** Adds another cache's counts to these, and returns them. */
  Agreement add(Agreement other) {
    for (int step = 0; step < STEPS; step++) {
      requests[step] += other.requests[step];
      loggedMisses[step] += other.loggedMisses[step];
      modelMisses[step] += other.modelMisses[step];
    }
    warmHits += other.warmHits;
    bothHit += other.bothHit;
    bothMiss += other.bothMiss;
    onlyLoggedMiss += other.onlyLoggedMiss;
    onlyModelMiss += other.onlyModelMiss;
    return this;
  }

  long total() {
    return Arrays.stream(requests).sum();
  }

  long repeats() {
    return bothHit + bothMiss + onlyLoggedMiss + onlyModelMiss;
  }

  double loggedMissRatio() {
    return (double) Arrays.stream(loggedMisses).sum() / total();
  }

  double missRatio() {
    return (double) Arrays.stream(modelMisses).sum() / total();
  }

  /**
   * The requests that it gets wrong, plus its errors in each step and overall. A ring that is a
   * little too small gets single requests as wrong as one that is far too small, so the counts have
   * to guide the search.
   */
  long error() {
    return onlyLoggedMiss
        + onlyModelMiss
        + Math.abs(onlyLoggedMiss - onlyModelMiss)
        + IntStream.range(0, STEPS)
            .mapToLong(step -> Math.abs(loggedMisses[step] - modelMisses[step]))
            .sum();
  }

  /** Whether the log cannot tell this from the best. */
  boolean rivals(Agreement best) {
    return error() <= 1.05 * best.error() + 0.002 * best.repeats();
  }
}
