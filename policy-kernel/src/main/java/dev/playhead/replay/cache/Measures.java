package dev.playhead.replay.cache;

import java.io.Serializable;
import java.util.Set;

/**
 * What a simulation counts.
 *
 * @param fromMicros earlier requests only warm the cache
 * @param splitMicros requests from this time on are also counted apart
 * @param untilMicros the replay ends here
 * @param windowMicros the step in which origin traffic is measured
 * @param detailed the videos whose misses and looping indicators are wanted one by one
 */
public record Measures(
    long fromMicros, long splitMicros, long untilMicros, long windowMicros, Set<String> detailed)
    implements Serializable {

  public Measures detailing(Set<String> videos) {
    return new Measures(fromMicros, splitMicros, untilMicros, windowMicros, videos);
  }

  /** Counts the whole trace. */
  public static Measures whole(long windowMicros, Set<String> detailed) {
    return new Measures(Long.MIN_VALUE, Long.MAX_VALUE, Long.MAX_VALUE, windowMicros, detailed);
  }
}
