package dev.playhead.row;

/**
 * A stretch where sessions end, or that they jump over, more than its surroundings. The counts are
 * those at its peak.
 *
 * @param kind {@code leave} or {@code skip}
 */
public record DropoffRow(
    String kind,
    int rank,
    String video,
    double fromSeconds,
    double toSeconds,
    long sessions,
    long outOf,
    double expected,
    double pValue,
    boolean significant) {}
