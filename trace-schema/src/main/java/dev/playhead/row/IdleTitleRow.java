package dev.playhead.row;

import org.jspecify.annotations.Nullable;

/**
 * A title that nobody has watched lately.
 *
 * @param lastTimeMicros when it was last played; null for never
 * @param storedBytes an estimate of all its renditions at the origin; null without a length
 */
public record IdleTitleRow(
    String video,
    @Nullable String title,
    @Nullable String course,
    @Nullable Long lastTimeMicros,
    @Nullable Long storedBytes) {}
