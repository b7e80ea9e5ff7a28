package dev.playhead.row;

import org.jspecify.annotations.Nullable;

/**
 * What the tables of viewing cover, and the audience in all.
 *
 * @param fromTimeMicros the period in which sessions had to start; null for an open end
 * @param coveredSeconds from the first to the last time, less the gaps
 * @param cutSessions still going when the log ends
 * @param startupSeconds the mean time for which a session's first requests carry CMCD's mark of a
 *     start
 * @param filters the filters of courses, videos and servers, as they were typed; null for none
 */
public record AudienceRow(
    @Nullable Long fromTimeMicros,
    @Nullable Long untilTimeMicros,
    long firstTimeMicros,
    long lastTimeMicros,
    double coveredSeconds,
    int gaps,
    long sessions,
    long viewers,
    long cutSessions,
    long cmcdSessions,
    long stalledSessions,
    double startupSeconds,
    @Nullable String filters) {}
