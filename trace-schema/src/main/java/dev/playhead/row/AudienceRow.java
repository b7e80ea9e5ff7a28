package dev.playhead.row;

import org.jspecify.annotations.Nullable;

/**
 * What the tables of viewing cover.
 *
 * @param fromTimeMicros the period in which sessions had to start; null for an open end
 * @param coveredSeconds from the first to the last time, less the gaps
 */
public record AudienceRow(
    @Nullable Long fromTimeMicros,
    @Nullable Long untilTimeMicros,
    long firstTimeMicros,
    long lastTimeMicros,
    double coveredSeconds,
    int gaps,
    long sessions) {}
