package dev.playhead.row;

/**
 * A policy's miss ratio on a log, and on its twin with as many viewers, in caches of the same
 * bytes.
 */
public record TwinErrorRow(
    String policy, long sizeBytes, double originalMissRatio, double twinMissRatio) {
  /** Below zero where the twin makes a cache look better than it is. */
  public double error() {
    return twinMissRatio - originalMissRatio;
  }
}
