package dev.playhead.row;

/** What LRU caches miss together, when each of a log's servers has one of this size. */
public record ServerCurveRow(int servers, long sizeBytes, long misses, double missRatio) {}
