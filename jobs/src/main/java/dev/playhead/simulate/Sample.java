package dev.playhead.simulate;

import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.cache.Counts;
import dev.playhead.replay.cache.Outcome;
import java.io.Serializable;

/** Some of a log's videos or objects, which stand for all in a cache that is scaled to match. */
sealed interface Sample extends Serializable permits VideoSample, ObjectSample {
  /** The counts of the whole log, and the standard error of their miss ratio. */
  record Estimate(Counts counts, double standardError) {}

  /**
   * What is known of a sample once its traces are compiled.
   *
   * @param requests all of them, counted or not
   * @param typical whether it was chosen for being like the whole log
   */
  record Replayed(long requests, boolean typical) implements Serializable {}

  /** The part of a cache that the sample gets. */
  Capacity scale(Capacity capacity);

  /**
   * {@code capacity} is the full cache's, and {@code portion} the share of the log that was
   * replayed.
   */
  Estimate estimate(Outcome outcome, Capacity capacity, double portion, Replayed replayed);
}
