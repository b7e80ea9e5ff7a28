package dev.playhead.replay.cache;

import java.io.Serializable;

/**
 * What a simulation counted in a stretch of time, and the most that it fetched in one window, in
 * bytes per second.
 */
public record Stretch(
    long fromMicros,
    long untilMicros,
    long requests,
    long misses,
    long bytes,
    long missedBytes,
    double peakBandwidth)
    implements Serializable {

  /** Both together. They need not be neighbours. */
  public Stretch plus(Stretch other) {
    return new Stretch(
        Math.min(fromMicros, other.fromMicros),
        Math.max(untilMicros, other.untilMicros),
        requests + other.requests,
        misses + other.misses,
        bytes + other.bytes,
        missedBytes + other.missedBytes,
        Math.max(peakBandwidth, other.peakBandwidth));
  }

  /** With each count in the proportion of the two totals. */
  public Stretch scaled(Counts from, Counts to) {
    double traffic = (double) to.missedBytes() / Math.max(1, from.missedBytes());
    return new Stretch(
        fromMicros,
        untilMicros,
        Math.round((double) requests * to.requests() / Math.max(1, from.requests())),
        Math.round((double) misses * to.misses() / Math.max(1, from.misses())),
        Math.round((double) bytes * to.bytes() / Math.max(1, from.bytes())),
        Math.round(missedBytes * traffic),
        peakBandwidth * traffic);
  }
}
