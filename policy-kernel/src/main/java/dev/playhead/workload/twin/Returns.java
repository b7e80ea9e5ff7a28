package dev.playhead.workload.twin;

import dev.playhead.trace.Play;
import java.util.List;

/**
 * Names a jump into what its session has played, by how many plays ago that was and where in the
 * play. Such jumps are most of a small cache's hits, and neither a distance nor a place keeps them.
 */
final class Returns {
  static final int NONE = -1;

  private static final int MOST_PLAYS = 32;

  /** A play's start, and its tenths. */
  private static final int PARTS = 11;

  private static final double START_SECONDS = 1;

  private Returns() {}

  static int key(List<Play> played, double target) {
    for (int ago = 0; ago < Math.min(MOST_PLAYS, played.size()); ago++) {
      Play play = played.get(played.size() - 1 - ago);
      double into = target - play.fromSeconds();
      if (Math.abs(into) <= START_SECONDS) {
        return ago * PARTS;
      }
      if (into > 0 && target < play.toSeconds()) {
        return ago * PARTS
            + 1
            + (int) ((PARTS - 1) * into / (play.toSeconds() - play.fromSeconds()));
      }
    }
    return NONE;
  }

  static boolean isToAStart(int key) {
    return key % PARTS == 0;
  }

  static double target(List<Play> played, int key, double withinPart) {
    Play play = played.get(Math.max(0, played.size() - 1 - key / PARTS));
    return play.fromSeconds()
        + (isToAStart(key)
            ? 0
            : (key % PARTS - 1 + withinPart) / (PARTS - 1) * play.watchedSeconds());
  }
}
