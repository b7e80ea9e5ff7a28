package dev.playhead.simulate;

import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.cache.Counts;
import dev.playhead.replay.cache.Outcome;
import java.io.Serializable;

/** Some of a log's videos or objects, which stand for all in a cache that is scaled to match. */
sealed interface Sample extends Serializable permits VideoSample, ObjectSample {
  /** The counts of the whole log, and the standard error of their miss ratio. */
  record Estimate(Counts counts, double standardError) {}

  /** The part of a cache that the sample gets. */
  Capacity scale(Capacity capacity);

  /**
   * {@code capacity} is the full cache's, and {@code replayed} are all requests of the sample's
   * traces.
   */
  Estimate estimate(Outcome outcome, Capacity capacity, long replayed);
}
