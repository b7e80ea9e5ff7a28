package dev.playhead.row;

import org.jspecify.annotations.Nullable;

/**
 * What one server did over the whole log, or all together where {@code server} is null.
 *
 * @param offload the share of the bytes with a cache status that were hits
 * @param hitRatio of the served requests for media
 * @param timedSessions the sessions whose stalls can be estimated
 */
public record ServiceRow(
    @Nullable String server,
    long requests,
    long sentBytes,
    long originBytes,
    double offload,
    double hitRatio,
    double playlistHitRatio,
    long errors,
    long missing,
    double meanElapsedSeconds,
    long timedSessions,
    long stalledSessions,
    double stallSeconds) {}
