package dev.playhead.row;

import org.jspecify.annotations.Nullable;

/** The real cache's misses of media that have one cause. */
public record LoggedMissRow(
    @Nullable String server,
    String video,
    @Nullable String rendition,
    String cause,
    long requests,
    long bytes) {}
