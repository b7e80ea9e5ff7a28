package dev.playhead.policy;

import dev.playhead.api.Internal;

/** The simulated cache, as its policy sees it. Weights are bytes, or 1 for each block. */
public interface Cache {
  Blocks blocks();

  long capacity();

  long used();

  long weight(int block);

  boolean contains(int block);

  /** Removes a cached block that the policy no longer wants, without waiting to be asked. */
  void drop(int block);

  /** Every request of the trace in order. Only a policy that needs the future may ask. */
  @Internal
  Lookahead future();

  /** Records ABM's looping indicator for a video, and whether LRU manages it. */
  @Internal
  void indicate(long timeMicros, int video, double delta, boolean underLru);
}
