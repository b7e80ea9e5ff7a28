package dev.playhead.policy.forecast;

/**
 * Whether a title is live, and where its newcomers now join. It is live if the place at which they
 * join moves on with the clock.
 */
final class LiveEdge {
  private static final int MEMORY = 16;

  /** Players join within this many blocks of each other. */
  private static final float SPREAD = 4;

  private long position;
  private long micros;
  private int joins;
  private float live;

  /** The share of newcomers who join at the edge. */
  float live() {
    return live;
  }

  void join(long nowMicros, long at, Pace pace) {
    float due = pace.steps(nowMicros - micros);
    if (joins > 0 && due < SPREAD) {
      return;
    }
    if (joins > 0) {
      boolean movedOn = at > position && Math.abs(at - position - due) <= SPREAD + due / 4;
      live += ((movedOn ? 1 : 0) - live) / joins;
    }
    joins = Math.min(MEMORY, joins + 1);
    position = at;
    micros = nowMicros;
  }

  /** The chance that one who joins at the edge now will come to the position. */
  float reach(long nowMicros, long at, Pace pace) {
    float behind = Math.max(0, position - at + pace.steps(nowMicros - micros)) / SPREAD;
    return 1 / (1 + behind * behind * behind * behind);
  }
}
