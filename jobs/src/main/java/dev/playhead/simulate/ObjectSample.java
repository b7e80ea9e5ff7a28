package dev.playhead.simulate;

import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.cache.Counts;
import dev.playhead.replay.cache.Outcome;
import org.apache.commons.math3.stat.StatUtils;

/**
 * A sample of objects, each with all its requests (Waldspurger et al., "Cache Modeling and
 * Optimization using Miniature Simulations", 2017). Whether a few hot objects are in it decides its
 * hits, but hardly its misses. So the misses are scaled up, and divided by the log's own requests.
 *
 * @param requests of the whole log
 * @param windows whether the traces repeat requests, to warm windows of time up
 */
record ObjectSample(double share, long requests, boolean windows) implements Sample {
  /** Under this many, the interval is too narrow and a cache holds too few objects. */
  static final int FEW_OBJECTS = 2000;

  /**
   * Objects that miss more also take more room, which makes the others miss. This widens the
   * interval for that. It is measured, not derived.
   */
  private static final double CROWDING = 1.9;

  /**
   * What is left of the error in a sample that was chosen for being typical. It is measured too.
   */
  private static final double TYPICAL = 0.7;

  @Override
  public Capacity scale(Capacity capacity) {
    return new Capacity(Math.round(share * capacity.amount()), capacity.inBytes());
  }

  @Override
  public Estimate estimate(Outcome outcome, Capacity capacity, double portion, Replayed replayed) {
    Counts sampled = outcome.counts();
    double counted =
        Math.max(
            1,
            windows
                ? portion * requests
                : (double) requests * sampled.requests() / replayed.requests());
    double bytes = counted * sampled.bytes() / Math.max(1, sampled.requests());
    double[] misses = outcome.lots().stream().mapToDouble(Counts::misses).toArray();
    double error =
        (replayed.typical() ? TYPICAL : CROWDING)
            * Math.sqrt((1 - share) * misses.length * StatUtils.variance(misses))
            / share
            / counted;
    double scale = Math.min(1 / share, counted / Math.max(1, sampled.misses()));
    return new Estimate(
        new Counts(
            Math.round(counted),
            Math.round(scale * sampled.misses()),
            Math.round(bytes),
            Math.round(scale * sampled.missedBytes()),
            sampled.sessions(),
            sampled.firstBlockHits()),
        error);
  }
}
