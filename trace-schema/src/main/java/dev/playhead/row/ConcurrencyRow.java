package dev.playhead.row;

/** How many were watching a video or a channel at once, in five minutes. */
public record ConcurrencyRow(String video, long timeMicros, long peakViewers, double meanViewers) {}
