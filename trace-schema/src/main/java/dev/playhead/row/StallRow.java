package dev.playhead.row;

import org.jspecify.annotations.Nullable;

/** Estimated stalls of the sessions that start in one hour at one server. */
public record StallRow(
    long timeMicros,
    @Nullable String server,
    long sessions,
    long stalledSessions,
    double stallSeconds,
    double watchedSeconds) {}
