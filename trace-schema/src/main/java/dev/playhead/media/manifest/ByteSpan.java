package dev.playhead.media.manifest;

/** Part of a file, up to but not including the end. */
record ByteSpan(long start, long end) {}
