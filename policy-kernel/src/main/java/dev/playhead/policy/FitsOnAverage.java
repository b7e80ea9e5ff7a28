package dev.playhead.policy;

import dev.playhead.api.Internal;

/**
 * A bound that keeps within the capacity only on average over the trace. The engine never asks it
 * to evict, and it drops blocks itself.
 */
@Internal
public interface FitsOnAverage extends Policy {
  @Override
  default int evict(int incoming) {
    return incoming;
  }
}
