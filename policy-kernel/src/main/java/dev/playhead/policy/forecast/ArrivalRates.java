package dev.playhead.policy.forecast;

import dev.playhead.policy.Blocks;
import java.util.Arrays;

/**
 * How often viewers who are not here yet will come to a block: the rate of sessions, times its
 * video's share of them, times the share of those that play the block.
 *
 * <p>A video is a title with all its renditions, among whose blocks the plays divide. Its share
 * mixes counts of four memories, with weights that follow how well each has predicted arrivals. A
 * block seen by few sessions leans on what all videos show at its position.
 */
final class ArrivalRates {
  private static final double[] HALF_LIVES = {32, 256, 2048, 16_384};
  private static final double[] GROWTH =
      Arrays.stream(HALF_LIVES).map(sessions -> StrictMath.pow(2, 1 / sessions)).toArray();
  private static final int MEMORIES = 4;

  /** What is played within a video is remembered for some hundred of its sessions. */
  private static final float VIDEO_GROWTH = 1.001f;

  private static final float PRIOR_PLAYS = 1;

  private final Blocks blocks;
  // Counts never shrink. Each new one weighs more than the last, and now and then all are scaled
  // down.
  private final double[] counts;
  private final double[] units = {1, 1, 1, 1};
  private final double[] totals = new double[MEMORIES];
  private final double[] weights = {0.1, 0.2, 0.3, 0.4};
  private final double[] factors = new double[MEMORIES];
  private final float[] videoUnit;
  private final float[] videoSessions;

  /**
   * For each block its plays, and the mean of the logarithm of how far they had come to get there.
   */
  private final float[] played;

  private final double[] playsAt = new double[ViewerMovement.BINS];
  private final float[] profile = new float[ViewerMovement.BINS];
  private double sessions;
  private double recentSessions;
  private double recentRequests;

  ArrivalRates(Blocks blocks) {
    this.blocks = blocks;
    counts = new double[MEMORIES * blocks.videos()];
    videoUnit = new float[blocks.videos()];
    videoSessions = new float[blocks.videos()];
    played = new float[2 * blocks.count()];
    Arrays.fill(videoUnit, 1);
    Arrays.fill(profile, 1);
  }

  void arrive(int video) {
    int at = MEMORIES * video;
    double mixed = 0;
    for (int i = 0; i < MEMORIES; i++) {
      mixed += weights[i] * share(at, i);
    }
    for (int i = 0; i < MEMORIES; i++) {
      weights[i] +=
          mixed > 1e-12 ? 0.01 * (weights[i] * share(at, i) / mixed + 1e-3 - weights[i]) : 0;
      units[i] *= GROWTH[i];
      counts[at + i] += units[i];
      totals[i] += units[i];
      if (units[i] > 1e200) {
        rescale(i);
      }
    }
    videoUnit[video] *= VIDEO_GROWTH;
    videoSessions[video] += videoUnit[video];
    if (videoUnit[video] > 1e20f) {
      rescaleVideo(video);
    }
    sessions++;
    recentSessions = recentSessions * 0.995 + 1;
    recentRequests *= 0.995;
    updateFactors();
  }

  /** A stream plays the block, {@code run} blocks after it came to this part of the video. */
  void play(int video, int block, int runBin) {
    float unit = videoUnit[video];
    played[2 * block] += unit;
    played[2 * block + 1] += (runBin - played[2 * block + 1]) * unit / played[2 * block];
  }

  /** A viewer plays a block at this position, of whichever video. */
  void reach(int positionBin) {
    playsAt[positionBin]++;
  }

  void countRequest() {
    recentRequests++;
  }

  /** Requests for the block, as a share of all requests. */
  float rate(int video, int block, int positionBin) {
    int at = MEMORIES * video;
    double videoRate =
        counts[at] * factors[0]
            + counts[at + 1] * factors[1]
            + counts[at + 2] * factors[2]
            + counts[at + 3] * factors[3];
    float prior = PRIOR_PLAYS * videoUnit[video];
    return (float) videoRate
        * (played[2 * block] + prior)
        * profile[positionBin]
        / (videoSessions[video] * profile[positionBin] + prior);
  }

  /**
   * How many blocks a viewer plays on the way to this one: twice the geometric mean, as the tail is
   * long.
   */
  float approach(int block) {
    return 2 * ViewerMovement.typical((int) (played[2 * block + 1] + 0.5f));
  }

  void update() {
    for (int bin = 0; bin < profile.length; bin++) {
      profile[bin] =
          (float) Math.min(1, (playsAt[bin] / ViewerMovement.width(bin) + 1) / (sessions + 1));
    }
    updateFactors();
  }

  private void updateFactors() {
    for (int i = 0; i < MEMORIES; i++) {
      factors[i] =
          totals[i] == 0 ? 0 : weights[i] / totals[i] * recentSessions / (recentRequests + 100);
    }
  }

  private double share(int at, int memory) {
    return totals[memory] == 0 ? 0 : counts[at + memory] / totals[memory];
  }

  private void rescale(int memory) {
    for (int at = memory; at < counts.length; at += MEMORIES) {
      counts[at] /= units[memory];
    }
    totals[memory] /= units[memory];
    units[memory] = 1;
  }

  private void rescaleVideo(int video) {
    for (int each = video; each >= 0; each = blocks.nextRendition(each)) {
      for (int block = blocks.first(each); block < blocks.first(each + 1); block++) {
        played[2 * block] /= videoUnit[video];
      }
    }
    videoSessions[video] /= videoUnit[video];
    videoUnit[video] = 1;
  }
}
