package dev.playhead.row;

import dev.playhead.api.Internal;
import org.jspecify.annotations.Nullable;

/**
 * The size and settings with which a server's model best explains the logged hits and misses. The
 * four counts are of requests for what the log has seen before.
 *
 * @param settings the settings that the log shows, as they are typed
 * @param sizeAtLeast any larger size explains the log as well
 * @param warmHits first requests that were hits, since the cache was warm when the log began
 * @param better the settings with long times, or null if no time limits this cache
 * @param fromTimeMicros with the next, the changes of the cache between which it holds; null for an
 *     open end
 * @param earlierMissRatio what the fit from before that change would miss on these requests; NaN
 *     for the first
 * @param caches how many there are of that size
 */
public record CalibrationRow(
    String server,
    String policy,
    String settings,
    long sizeBytes,
    boolean sizeAtLeast,
    String system,
    long requests,
    long warmHits,
    double loggedMissRatio,
    double missRatio,
    long bothHit,
    long bothMiss,
    long onlyLoggedMiss,
    long onlyModelMiss,
    double agreement,
    @Nullable String better,
    double betterMissRatio,
    @Nullable Long fromTimeMicros,
    @Nullable Long untilTimeMicros,
    double earlierMissRatio,
    @Nullable Integer caches) {
  private static final double POOR_AGREEMENT = 0.8;
  private static final double POOR_ERROR = 0.03;

  /** Whether the model explains the log so badly that the size is in doubt. */
  @Internal
  public boolean isPoor() {
    return agreement < POOR_AGREEMENT || Math.abs(missRatio - loggedMissRatio) > POOR_ERROR;
  }
}
