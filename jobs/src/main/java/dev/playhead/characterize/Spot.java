package dev.playhead.characterize;

import java.io.Serializable;

/**
 * A stretch where a {@link Habit} peaks, with the counts of the peak's segment.
 *
 * @param chance of so high a count in this one segment, if it were nothing special
 */
record Spot(
    String video,
    double fromSeconds,
    double toSeconds,
    long count,
    long outOf,
    double expected,
    double chance,
    long replays,
    long views)
    implements Serializable {
  double excess() {
    return count - expected;
  }
}
