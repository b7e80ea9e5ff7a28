package dev.playhead.row;

/**
 * The load in a quarter of an hour. Such steps add up to the hours and days of any time zone.
 *
 * @param coveredSeconds how much of the step the log covers
 */
public record LoadRow(
    long timeMicros,
    double coveredSeconds,
    long sessions,
    double playingSeconds,
    double requests,
    double bytes) {}
