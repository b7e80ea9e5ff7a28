package dev.playhead.workload.adaptive;

import org.jspecify.annotations.Nullable;

/**
 * Something that a player can ask for.
 *
 * @param url with the host in front, if the layout has one
 * @see LoggedRequest
 */
record Resource(
    LoggedRequest.Kind kind,
    String url,
    @Nullable String range,
    String object,
    long bytes,
    @Nullable Encoding rendition,
    double positionSeconds,
    double durationSeconds) {}
