package dev.playhead.row;

/**
 * What is asked for in one step of time.
 *
 * @param objects the distinct ones, whose size is {@code bytes}
 * @param newObjects the objects that were never asked for before, whose size is {@code newBytes}
 */
public record WorkingSetRow(
    long timeMicros,
    double stepSeconds,
    long requests,
    long objects,
    long bytes,
    long newObjects,
    long newBytes) {}
