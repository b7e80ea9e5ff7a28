package dev.playhead.policy.stock;

import dev.playhead.policy.Parameter;

/** When a server asks the origin whether a viewer may have a file. The answer has no body. */
public enum AccessCheck {
  /** Before it looks into its cache, so a miss costs the origin two requests. */
  EVERY_REQUEST,
  /** Before it serves a stored copy. On a miss, the fetch itself is judged. */
  EVERY_HIT;

  /** Every server takes it. */
  public static final Parameter ENABLED =
      Parameter.flag("check", false, "the origin judges every request, as advise configures it");

  public long originRequests(long requests, long misses) {
    return this == EVERY_REQUEST ? requests : requests - misses;
  }
}
