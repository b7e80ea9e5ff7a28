package dev.playhead.row;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A video and its audience.
 *
 * @param delta ABM's looping indicator if every loop were effective
 * @param firstQuartile with the next three, the share of sessions that play 25%, 50%, 75% and 95%
 *     of it
 * @param stalls null without CMCD
 */
public record VideoRow(
    String video,
    @Nullable String title,
    double lengthSeconds,
    long sessions,
    double watchedSeconds,
    long seeks,
    long loops,
    double delta,
    @Nullable String course,
    @Nullable Long viewers,
    @Nullable Long bytes,
    double firstQuartile,
    double midpoint,
    double thirdQuartile,
    double complete,
    @Nullable Boolean live,
    @Nullable Long stalls)
    implements Serializable {}
