package dev.playhead.policy;

import dev.playhead.api.Internal;

/** A policy that goes by the time, and needs to know nothing else of a request. */
@Internal
public interface Clocked extends Policy {
  /** Comes before each hit or miss. */
  void at(long timeMicros);
}
