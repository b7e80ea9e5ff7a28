package dev.playhead.row;

/**
 * One rung of a video's ladder.
 *
 * @param bitrate in bit/s; NaN where the segments' length is unknown
 * @param bytes of all its requests
 * @param segmentSeconds NaN for a file that is not read in segments
 */
public record RenditionRow(
    String video,
    String rendition,
    boolean audio,
    double bitrate,
    long requests,
    long bytes,
    double segmentSeconds) {}
