package dev.playhead.row;

import org.jspecify.annotations.Nullable;

/**
 * The smallest cache with which a policy meets a target. The sizes are null if none does.
 *
 * @param kind {@code stock}, {@code general}, {@code stream-aware} or {@code bound}
 * @param saving the share of LRU's size that it saves
 * @param floor the miss ratio or bandwidth of a cache that holds everything
 * @param withDefaults the target's measure for a stock server of this size with its default
 *     settings and key
 * @param notes warnings, one to a line
 * @param measure the column that the target limits, such as {@code miss_ratio}
 * @param access {@code checked} or {@code public} for a stock server
 * @param originRequests fetches and checks of access
 * @param withDefaultKey the target's measure if only the key were the server's default
 * @param largestGain the setting whose default would cost most, which may be {@code key}
 * @param layout {@code one}, {@code separate}, {@code hashed} or {@code shield}. The size is one
 *     edge's.
 * @param totalBytes the storage of all edges and the shield
 * @param internalBytes the bytes that one server sends to another
 * @param busiestBytes the bytes that the busiest server sends, to viewers and to servers
 * @param oneLostMissRatio with the next, the figures of hashed edges without the largest owner
 * @param wastedBytes the bytes that were prefetched in vain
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
    @Nullable String notes,
    @Nullable String measure,
    @Nullable String access,
    @Nullable Long originRequests,
    double withDefaultKey,
    @Nullable String largestGain,
    @Nullable String layout,
    @Nullable Integer edges,
    @Nullable Long shieldBytes,
    @Nullable Long totalBytes,
    @Nullable Long originBytes,
    @Nullable Long internalBytes,
    @Nullable Long busiestBytes,
    double oneLostMissRatio,
    @Nullable Long oneLostOriginBytes,
    @Nullable Long wastedBytes) {}
