package dev.playhead.row;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A stretch that viewers replay more than its surroundings. The counts are those at its peak.
 *
 * @param significant whether it has more replayers than its sessions explain, allowing for the
 *     number of stretches tested
 */
public record HotspotRow(
    int rank,
    String video,
    double fromSeconds,
    double toSeconds,
    long replays,
    long views,
    @Nullable Long replayers,
    @Nullable Long sessions,
    double expected,
    double pValue,
    @Nullable Boolean significant)
    implements Serializable {}
