package dev.playhead.row;

import org.jspecify.annotations.Nullable;

/**
 * Something that went wrong or changed on the servers.
 *
 * @param server null where it is not one server's
 * @param count of what its kind counts, out of {@code outOf}
 */
public record IncidentRow(
    String kind,
    long fromTimeMicros,
    long untilTimeMicros,
    @Nullable String server,
    @Nullable String video,
    @Nullable String rendition,
    @Nullable String client,
    long count,
    long outOf,
    String text) {}
