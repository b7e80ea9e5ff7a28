package dev.playhead.row;

/**
 * The objects that were asked for exactly that often. {@code rank} is that of the last of them,
 * from the most popular.
 */
public record ObjectPopularityRow(long requests, long objects, long rank) {}
