package dev.playhead.trace;

import java.io.Serializable;

/**
 * The settings by which events become plays and blocks. A workspace keeps those of its ingest.
 *
 * @param idleSeconds a session ends after this long without playing
 * @param seekSeconds a jump of more than this is a seek
 * @param longestPlaySeconds how long a video of unknown length may play
 * @param bufferSeconds how far a player may fetch ahead of playback
 * @param bitrate in bit/s, for videos whose own is unknown
 * @param bitrateGiven the user stated it, so byte ranges may be turned into positions
 */
public record Rules(
    double idleSeconds,
    double seekSeconds,
    double longestPlaySeconds,
    double blockSeconds,
    double segmentSeconds,
    double bufferSeconds,
    double bitrate,
    boolean bitrateGiven)
    implements Serializable {

  /**
   * Where a log has not shown the step, segment numbers that always lie this far apart are times in
   * ticks.
   */
  public static final long LEAST_TICKS = 900;

  /** The bytes in that many seconds of the video. */
  public long bytes(VideoFacts video, double seconds) {
    return Math.max(
        1, Math.round((Double.isNaN(video.bitrate()) ? bitrate : video.bitrate()) * seconds / 8));
  }

  public boolean isSeek(double fromSeconds, double toSeconds) {
    // The margin keeps a jump of exactly the limit, in decimal fractions, from counting.
    return Math.abs(toSeconds - fromSeconds) > seekSeconds + 1e-9;
  }
}
