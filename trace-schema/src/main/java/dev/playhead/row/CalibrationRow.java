package dev.playhead.row;

import org.jspecify.annotations.Nullable;

/**
 * The size and settings with which a server's model best explains the logged hits and misses. The
 * four counts are of requests for what the log has seen before.
 *
 * @param settings those that the log shows, as they are typed
 * @param sizeAtLeast any larger size explains the log as well
 * @param warmHits first requests that were hits, since the cache was warm when the log began
 * @param better the settings with long times, or null if no time limits this cache
 * @param fromTimeMicros with the next, the changes of the cache between which it holds; null for an
 *     open end
 * @param earlierMissRatio what the fit from before that change would miss on these requests; NaN
 *     for the first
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
    double earlierMissRatio) {}
