package dev.playhead.row;

/** Something that a cache stores, with what it is read to be. */
public record ObjectRow(long object, String video, String rendition, long bytes, long requests) {}
