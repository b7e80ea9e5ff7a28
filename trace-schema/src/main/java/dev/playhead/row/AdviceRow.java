package dev.playhead.row;

import org.jspecify.annotations.Nullable;

/**
 * The smallest cache with which a policy meets a target. The sizes are null if none does.
 *
 * @param kind {@code stock}, {@code general}, {@code stream-aware} or {@code bound}
 * @param saving the share of LRU's size that it saves
 * @param floor the miss ratio or bandwidth of a cache that holds everything
 * @param withDefaults the target's measure for a stock server of this size with its default
 *     settings
 * @param notes warnings, one to a line
 */
public record AdviceRow(
    String target,
    double audience,
    String policy,
    String kind,
    @Nullable Long sizeBlocks,
    @Nullable Long sizeBytes,
    double missRatio,
    double peakBandwidth,
    double saving,
    double floor,
    double monthlyCost,
    double byteMissRatio,
    double p95Bandwidth,
    @Nullable Long writtenBytes,
    double withDefaults,
    @Nullable String notes) {}
