package dev.playhead.row;

import org.jspecify.annotations.Nullable;

/**
 * One thing that an operator can change, by itself. The row of rank 0 is the cache as it is now.
 *
 * @param change {@code now}, {@code settings}, {@code server}, {@code size}, {@code hashed}, {@code
 *     shield}, {@code prefetch}, {@code rendition}, {@code titles} or {@code policy}
 * @param subject how the present cache is known, the settings that differ, what is hashed, or the
 *     rendition
 * @param sizeBytes of one edge; the columns up to {@code wastedBytes} are as in {@link AdviceRow}
 * @param measure the column of {@code advice} that the target limits
 * @param value that measure after the change
 * @param gain the share by which it falls
 * @param savedCacheBytes how much smaller all caches could be for the present value
 * @param savedStorageBytes at the origin
 * @param viewers the viewers who fetched the rendition, and {@code viewerShare} their share of all
 * @param settings the whole configuration in headed pieces, where there is one
 */
public record ChangeRow(
    int rank,
    String change,
    String subject,
    String policy,
    String layout,
    int edges,
    long sizeBytes,
    long totalBytes,
    double missRatio,
    long originBytes,
    long internalBytes,
    long busiestBytes,
    double oneLostMissRatio,
    long wastedBytes,
    String measure,
    double value,
    double gain,
    @Nullable Long savedCacheBytes,
    @Nullable Long savedStorageBytes,
    @Nullable Long titles,
    @Nullable Long viewers,
    double viewerShare,
    @Nullable String notes,
    @Nullable String settings) {}
