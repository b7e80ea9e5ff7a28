package dev.playhead.policy.stock;

/** What a server does for one object of a request. */
public enum Answer {
  HIT(false, false, false),
  /** The origin confirms the expired copy, and sends no body. */
  REVALIDATED(false, false, false),
  /** The same, and the server writes a new copy. */
  RENEWED(false, false, true),
  /** The viewer gets the expired copy, while a new one is fetched. */
  REFRESHED(false, true, true),
  STORED(true, true, true),
  /** It is fetched for this viewer alone. */
  PASSED(true, true, false);

  public final boolean misses;

  /** Whether the origin sends the body. */
  public final boolean transfers;

  public final boolean writes;

  Answer(boolean misses, boolean transfers, boolean writes) {
    this.misses = misses;
    this.transfers = transfers;
    this.writes = writes;
  }
}
