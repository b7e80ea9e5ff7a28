package dev.playhead.row;

/** A simulation's counts for one video. */
public record VideoMissRow(
    String policy,
    String parameters,
    String size,
    String scenario,
    String video,
    long requests,
    long misses,
    long bytes,
    long missedBytes)
    implements CellRow {}
