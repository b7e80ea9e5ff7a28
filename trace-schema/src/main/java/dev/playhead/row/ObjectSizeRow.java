package dev.playhead.row;

/** The objects whose size lies in one step, which ends at {@code bytes}, and their requests. */
public record ObjectSizeRow(long bytes, long objects, long requests) {}
