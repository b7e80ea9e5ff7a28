package dev.playhead.session;

import dev.playhead.trace.Event;

/**
 * How far a player has fetched ahead of playback, in seconds of video. A player tops its buffer up
 * as it plays, so the largest lead of the fetching over the clock is the buffer's size. Whatever
 * the lead lacks of that was lost in pauses and stalls.
 */
final class PlayerBuffer {
  /**
   * A lead beyond this many usual buffers is that of a download, or of playing at a speed that was
   * not logged.
   */
  private static final int MOST_BUFFERS = 4;

  private double lead;
  private double size;

  /** What the latest burst of requests brought, which is how long the player may stay silent. */
  private double burst;

  private boolean filling = true;

  /** The time of the requests that brought no new segment, as its later parts do not. */
  private double sinceGrowing;

  /** A request adds that much video, that much playing time after the one before. */
  void fetched(double seconds, double elapsed) {
    lead += seconds - elapsed;
    size = Math.max(size, lead);
    boolean together = sinceGrowing + elapsed <= seconds / 2;
    sinceGrowing = seconds > 0 ? 0 : sinceGrowing + elapsed;
    filling &= together;
    burst = together && !filling ? burst + seconds : seconds > 0 ? seconds : burst;
  }

  void continueFrom(PlayerBuffer earlier) {
    size = Math.max(size, earlier.size);
    filling &= earlier.filling;
  }

  /**
   * What is left in it that long after the last request. A player that goes on would fetch again,
   * unless the video is {@code ending}.
   */
  double unplayed(double elapsed, boolean ending, double usualBuffer) {
    // Requests that never slow down to the pace of playing show no buffer.
    if (filling && elapsed > Event.LONGEST_SECONDS) {
      return 0;
    }
    return Math.max(
        0,
        Math.min(size, MOST_BUFFERS * usualBuffer) - (ending ? elapsed : Math.min(elapsed, burst)));
  }
}
