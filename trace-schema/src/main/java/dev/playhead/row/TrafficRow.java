package dev.playhead.row;

import org.jspecify.annotations.Nullable;

/**
 * The HTTP lines of five minutes, of one server, kind of file and status.
 *
 * @param cachedBytes the bytes sent for hits, as {@code originBytes} are for misses
 * @param timedRequests the requests that say how long they took, which is {@code elapsedSeconds} in
 *     all
 */
public record TrafficRow(
    long timeMicros,
    @Nullable String server,
    String kind,
    int status,
    long requests,
    long sentBytes,
    long hits,
    long misses,
    long cachedBytes,
    long originBytes,
    long timedRequests,
    double elapsedSeconds) {}
