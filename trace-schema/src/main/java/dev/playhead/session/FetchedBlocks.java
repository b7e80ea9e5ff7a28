package dev.playhead.session;

/**
 * What a request reads: blocks of a rendition, and the stretch of the video in them.
 *
 * @param fromSeconds NaN where the log gives no position
 * @param secondary audio beside the picture, which says nothing of where playback stands
 * @param wholeFile part of a file, though the log does not say which
 */
record FetchedBlocks(
    String rendition,
    long block,
    int blocks,
    long blockBytes,
    double fromSeconds,
    double toSeconds,
    boolean secondary,
    boolean wholeFile) {
  long lastBlock() {
    return block + blocks - 1;
  }
}
