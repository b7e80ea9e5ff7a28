package dev.playhead.row;

import org.jspecify.annotations.Nullable;

/**
 * The requests for one rendition, served or not.
 *
 * @param errors answers of 500 or more
 * @param missing answers of 404 or 410
 */
public record VideoTrafficRow(
    String video,
    @Nullable String rendition,
    long requests,
    long sentBytes,
    long hits,
    long misses,
    long cachedBytes,
    long originBytes,
    long timedRequests,
    double elapsedSeconds,
    long errors,
    long missing) {}
