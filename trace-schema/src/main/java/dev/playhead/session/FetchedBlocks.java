package dev.playhead.session;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a request reads, and where that lies in its video.
 *
 * @param secondary audio beside the picture, or a file's index, which says nothing of where
 *     playback stands
 */
record FetchedBlocks(
    long object, String rendition, List<Extent> extents, Place place, boolean secondary) {
  /**
   * Consecutive cached blocks of one size.
   *
   * @param version tells them from others of the same numbers; null for the first
   * @param offset null unless they are part of a file that is read in ranges
   */
  record Extent(
      long block, int blocks, long blockBytes, @Nullable Integer version, @Nullable Long offset) {}

  /**
   * The steps of the video's timeline that are read.
   *
   * @param fromSeconds NaN where the log gives no position
   * @param rough the steps are estimated from byte offsets, so those of two renditions agree only
   *     roughly
   * @param ending whether it seems to be the end of the video
   * @param clocked the video goes on while a viewer is away: it is live, or advertisements replace
   *     parts of it
   */
  record Place(
      long first,
      long last,
      double fromSeconds,
      double toSeconds,
      boolean rough,
      boolean ending,
      boolean clocked) {
    static final Place NOWHERE = new Place(0, 0, Double.NaN, Double.NaN, false, false, false);

    static Place ofSegment(
        long index, double seconds, boolean rough, boolean ending, boolean clocked) {
      return new Place(
          index, index, index * seconds, (index + 1) * seconds, rough, ending, clocked);
    }
  }
}
