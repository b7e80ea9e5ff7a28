package dev.playhead.row;

import org.jspecify.annotations.Nullable;

/**
 * A stretch of a video: passes through it, those that were replays, and the sessions that reached
 * it.
 *
 * @param replayers with {@code returns}, {@code skips} and {@code exits}, the sessions that played
 *     it again, that began a replay in it, that jumped over it, and that ended in it
 */
public record SegmentRow(
    String video,
    double fromSeconds,
    double toSeconds,
    long views,
    long replays,
    long sessions,
    long seeksIn,
    long seeksOut,
    @Nullable Long replayers,
    @Nullable Long returns,
    @Nullable Long skips,
    @Nullable Long exits) {}
