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
    double betterMissRatio) {}
