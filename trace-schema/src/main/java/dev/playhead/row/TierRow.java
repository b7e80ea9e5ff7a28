package dev.playhead.row;

import org.jspecify.annotations.Nullable;

/**
 * A cache at each server in front of one shared cache. The shared one's ratio is of the requests
 * that reach it.
 */
public record TierRow(
    String policy,
    String parameters,
    String edgeSize,
    String sharedSize,
    long requests,
    long edgeMisses,
    long sharedMisses,
    double edgeMissRatio,
    double sharedMissRatio,
    double missRatio,
    long originBytes,
    double peakBandwidth,
    String label,
    @Nullable String scenario,
    @Nullable String sharedLabel,
    @Nullable Long originRequests,
    @Nullable Long edgeWrittenBytes,
    @Nullable Long sharedWrittenBytes) {}
