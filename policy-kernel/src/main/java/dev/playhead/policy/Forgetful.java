package dev.playhead.policy;

import dev.playhead.api.Internal;
import it.unimi.dsi.fastutil.ints.IntSet;

/**
 * A policy that a running cache can use: it needs no order among block numbers, and lets go of a
 * block so that the number can serve another.
 */
@Internal
public interface Forgetful extends Policy {
  /** Whether it keeps anything about a block that is not cached. */
  default boolean remembers(int block) {
    return false;
  }

  /**
   * Drops all that it keeps about the blocks, each of which is cached or remembered. It may take as
   * long as a pass over all blocks.
   */
  void forget(IntSet blocks);
}
