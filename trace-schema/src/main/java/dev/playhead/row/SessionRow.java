package dev.playhead.row;

/**
 * One viewer on one video. The duration runs from the first play to the stop, or to the last play's
 * end.
 */
public record SessionRow(
    String session,
    String viewer,
    String video,
    long startTimeMicros,
    double durationSeconds,
    double watchedSeconds,
    double watchedShare,
    long plays,
    long openPlays,
    long seeks,
    long loops,
    double stallSeconds) {}
