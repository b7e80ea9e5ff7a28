package dev.playhead.policy;

import dev.playhead.api.Internal;

/** The whole of a trace, for a policy that sees the future. Requests are numbered from 0. */
@Internal
public interface Lookahead {
  int NEVER = Integer.MAX_VALUE;

  int requests();

  int block(int request);

  /** The next request for the same block, or {@link #NEVER}. */
  int nextUse(int request);
}
