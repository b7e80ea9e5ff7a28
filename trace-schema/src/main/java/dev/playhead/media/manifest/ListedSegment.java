package dev.playhead.media.manifest;

/**
 * What the manifests say of one segment.
 *
 * @param bitrate of the rendition in bit/s, or NaN if the manifests do not tell
 * @param index from 0 within the rendition, or by the media sequence of a live playlist
 * @param videoSeconds the title's length, or NaN if it is live
 * @param init whether it is an initialization segment, whose index, start and duration are 0
 * @param ranged whether it is one of several ranges of a file
 */
public record ListedSegment(
    String video,
    String rendition,
    boolean audio,
    double bitrate,
    long index,
    double startSeconds,
    double durationSeconds,
    double videoSeconds,
    boolean init,
    boolean ranged) {}
