package dev.playhead.row;

import org.jspecify.annotations.Nullable;

/**
 * One policy at one size, summed over its partitions. Bandwidths are bytes per second.
 *
 * @param scenario the partitioning with any sample, warm-up and portion; equal ones can be compared
 * @param system what the result describes, in words
 * @param standardError of a sampled miss ratio
 * @param wastedBytes the bytes that were prefetched in vain
 * @param run its row in the table of runs; null from a release without that table
 * @param lateRequests the requests in the later part of the log, on which tuning is scored
 */
public record ResultRow(
    String policy,
    String parameters,
    String size,
    String partition,
    String scenario,
    long requests,
    long misses,
    double missRatio,
    long bytes,
    long missedBytes,
    double byteMissRatio,
    long elapsedMillis,
    long sizeBlocks,
    long sizeBytes,
    double firstBlockHitRatio,
    double peakBandwidth,
    double p95Bandwidth,
    double meanBandwidth,
    long lateRequests,
    long lateMisses,
    String system,
    boolean estimate,
    double standardError,
    String label,
    @Nullable Long writtenBytes,
    @Nullable Long originRequests,
    @Nullable Long firstMisses,
    @Nullable Long expiredMisses,
    @Nullable Long notAdmittedMisses,
    @Nullable Long evictedMisses,
    @Nullable Long wastedBytes,
    @Nullable String run)
    implements CellRow {}
