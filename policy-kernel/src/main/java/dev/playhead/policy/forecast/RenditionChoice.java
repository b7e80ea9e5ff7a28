package dev.playhead.policy.forecast;

import java.util.Arrays;

/**
 * Which rendition a stream will ask for, some blocks from now. A stream's <em>habit</em> for a
 * rendition is whether it has just used it, how often it has of late, and how long it has been
 * watching. The chance for each habit and distance is counted from what streams went on to do. For
 * a rendition that the stream has not used, it is in proportion to the rendition's share of the
 * title.
 */
final class RenditionChoice {
  /** Distances of 1, 2, 4 and so on. The last stands for all greater ones. */
  private static final int LAGS = 6;

  private static final int WINDOW = 32;
  private static final int SHARES = 7;
  private static final int HABITS = 4 * 4 * SHARES;
  private static final float PRIOR_REQUESTS = 4;
  private static final double FADE = 0.998;

  private final double[] chosen = new double[LAGS * HABITS];
  private final double[] offered = new double[LAGS * HABITS];
  private final float[] chances = new float[LAGS * HABITS];
  private int lag;

  RenditionChoice() {
    update();
  }

  /**
   * The viewer has asked for its rendition. Each request that {@code teaches} does so for one of
   * the distances, in turn.
   */
  void observe(Viewer viewer, boolean teaches) {
    RenditionShare[] renditions = viewer.title.renditions;
    viewer.requests = Math.min(2 * WINDOW, viewer.requests + 1);
    if (viewer.used.length < renditions.length) {
      viewer.used = Arrays.copyOf(viewer.used, renditions.length);
    }
    for (int i = 0; i < renditions.length; i++) {
      viewer.used[i] = viewer.used[i] << 1 | (i == viewer.rendition ? 1 : 0);
    }
    if (teaches) {
      learn(viewer, renditions);
    }
  }

  private void learn(Viewer viewer, RenditionShare[] renditions) {
    lag = (lag + 1) % LAGS;
    int back = 1 << lag;
    for (int i = 0; renditions.length > 1 && viewer.requests > back && i < renditions.length; i++) {
      int then = habit(viewer.used[i] >>> back, viewer.requests - back);
      chosen[lag * HABITS + then] += (double) (viewer.used[i] & 1);
      offered[lag * HABITS + then] += isUnused(then) ? renditions[i].share : 1;
    }
  }

  float chance(Viewer viewer, int rendition, long distance) {
    int habit = habit(rendition < viewer.used.length ? viewer.used[rendition] : 0, viewer.requests);
    int nearest = Math.min(LAGS - 1, 63 - Long.numberOfLeadingZeros(distance + distance / 2));
    float chance = chances[nearest * HABITS + habit];
    return isUnused(habit)
        ? Math.min(1, chance * viewer.title.renditions[rendition].share)
        : chance;
  }

  void update() {
    for (int at = 0; at < chances.length; at++) {
      int habit = at % HABITS;
      int share = habit / 16;
      double prior = isUnused(habit) ? 0.3 : 0.4 * (habit & 1) + 0.55 * share / (SHARES - 1);
      chances[at] =
          (float) ((chosen[at] + PRIOR_REQUESTS * prior) / (offered[at] + PRIOR_REQUESTS));
      chosen[at] *= FADE;
      offered[at] *= FADE;
    }
  }

  /**
   * From the top: the share in sixths, rounded up; how long it has watched; any use in the three
   * requests before the last; use in the last.
   */
  static int habit(long used, int requests) {
    int known = Math.min(WINDOW, requests);
    int parts = Integer.bitCount((int) used) * (SHARES - 1) + known - 1;
    // Most have a whole window, and dividing by a constant is quick.
    int share = known == WINDOW ? parts / WINDOW : parts / known;
    int experience = known < 2 ? 0 : known < 5 ? 1 : known < 16 ? 2 : 3;
    int lately = (used & 14) == 0 ? 0 : 2;
    return share * 16 + experience * 4 + lately + ((int) used & 1);
  }

  private static boolean isUnused(int habit) {
    return habit < 16;
  }
}
