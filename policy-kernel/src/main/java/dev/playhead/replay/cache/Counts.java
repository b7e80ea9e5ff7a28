package dev.playhead.replay.cache;

import java.io.Serializable;

/** Requests and misses, by count and by bytes, and how often a session's first block was a hit. */
public record Counts(
    long requests, long misses, long bytes, long missedBytes, long sessions, long firstBlockHits)
    implements Serializable {
  public static final Counts ZERO = new Counts(0, 0, 0, 0, 0, 0);

  public Counts plus(Counts other) {
    return new Counts(
        requests + other.requests,
        misses + other.misses,
        bytes + other.bytes,
        missedBytes + other.missedBytes,
        sessions + other.sessions,
        firstBlockHits + other.firstBlockHits);
  }

  public Counts minus(Counts other) {
    return new Counts(
        requests - other.requests,
        misses - other.misses,
        bytes - other.bytes,
        missedBytes - other.missedBytes,
        sessions - other.sessions,
        firstBlockHits - other.firstBlockHits);
  }

  public double missRatio() {
    return ratio(misses, requests);
  }

  public double byteMissRatio() {
    return ratio(missedBytes, bytes);
  }

  public double firstBlockHitRatio() {
    return ratio(firstBlockHits, sessions);
  }

  private static double ratio(long part, long whole) {
    return whole == 0 ? 0 : (double) part / whole;
  }
}
