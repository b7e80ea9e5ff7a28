package dev.playhead.replay.cache;

import java.io.Serializable;

/**
 * What a cache's misses cost beyond their bytes, and why they happened. The four causes add up to
 * the misses.
 *
 * @param wastedBytes the bytes that were prefetched in vain
 */
public record Costs(
    long writtenBytes,
    long originRequests,
    long first,
    long expired,
    long notAdmitted,
    long evicted,
    long wastedBytes)
    implements Serializable {
  public static final Costs ZERO = new Costs(0, 0, 0, 0, 0, 0, 0);

  public Costs plus(Costs other) {
    return new Costs(
        writtenBytes + other.writtenBytes,
        originRequests + other.originRequests,
        first + other.first,
        expired + other.expired,
        notAdmitted + other.notAdmitted,
        evicted + other.evicted,
        wastedBytes + other.wastedBytes);
  }
}
