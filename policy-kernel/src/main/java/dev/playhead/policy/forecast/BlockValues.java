package dev.playhead.policy.forecast;

/**
 * Values a block by the hits that it can expect for the time that it is held. Three things can
 * bring the next request: a live stream behind the block, a stream ahead that jumps back, and a
 * viewer who is not here yet. Time is counted in requests, as room costs nothing while nobody asks.
 */
final class BlockValues {
  /**
   * Blocks share a value if the nearest stream is this many times further off than they are apart.
   */
  private static final int NEAR = 4;

  private static final int STREAMS_BEHIND = 4;
  private static final int STREAMS_AHEAD = 2;

  /** Room lent to a passing loop cannot be refilled at will, so such hits count for less. */
  private static final float LOOP_WEIGHT = 0.7f;

  /** Few streams seldom take over each other's room. With this many, such hits are halved. */
  private static final float FEW_STREAMS = 3;

  /** For the choice of rendition, a jump back lies about this many blocks in the future. */
  private static final int RETURN_LAG = 8;

  private static final float FADING_SHARE = 0.3f;

  private final Viewers viewers;
  private final Signals signals;
  private final NextHit next = new NextHit();

  private boolean fading;
  private long leeway;

  /** Which of the signals count. */
  record Signals(boolean streams, boolean loops, boolean popularity, boolean renditions) {}

  BlockValues(Viewers viewers, Signals signals) {
    this.viewers = viewers;
    this.signals = signals;
  }

  /** Expected hits for each request of time. */
  float value(Page page, int spot) {
    Lineup lineup = page.title.lineup;
    long position = page.position(spot);
    int rendition = Page.rendition(spot);
    int behind = lineup.before(position);
    leeway =
        Math.min(
                behind == 0 ? Long.MAX_VALUE : position - lineup.position(behind - 1),
                behind == lineup.size() ? Long.MAX_VALUE : lineup.position(behind) - position)
            / near();

    float requestsPerStep = viewers.requestsPerStep(page.title);
    float newcomers =
        signals.popularity
            ? requestsPerStep * viewers.arrivals.rate(viewers.nowMicros, page, spot)
            : 0;
    float sudden = newcomers * viewers.arrivals.suddenShare();
    next.start(newcomers - sudden, ArrivalRates.approach(page, spot));
    int place = signals.streams ? behind : 0;
    while (place > 0 && place > behind - STREAMS_BEHIND && next.isOpen()) {
      addStream(lineup.at(--place), position, rendition);
    }
    float looping = signals.loops ? fromStreamsAhead(lineup, behind, position, rendition) : 0;
    float value = next.ratio(place > 0) + sudden + looping;
    fading = looping > FADING_SHARE * value;
    return value / requestsPerStep;
  }

  /** Whether the last value rests on a stream that is moving away. */
  boolean isFading() {
    return fading;
  }

  /**
   * How many blocks, from the one last valued down, lie far enough from every stream to share its
   * value.
   */
  long leeway() {
    return leeway;
  }

  /** A busy cache shares values more widely. */
  int near() {
    return viewers.isBusy() ? 1 : NEAR;
  }

  private void addStream(Viewer viewer, long position, int rendition) {
    long distance = position - viewer.position;
    int bin = Bins.of(distance);
    int silence = viewers.silence(viewer);
    float awake = viewers.silences.awake(silence);
    next.add(
        awake * viewers.movement.reach(viewer.ageBin, bin) * asks(viewer, rendition, distance),
        awake
            * (viewers.silences.delay(silence)
                + (distance - 1) * viewers.movement.waitPerBlock(viewer.ageBin, bin)));
  }

  private float fromStreamsAhead(Lineup lineup, int first, long position, int rendition) {
    float density = 0;
    for (int place = first; place < Math.min(lineup.size(), first + STREAMS_AHEAD); place++) {
      Viewer viewer = lineup.at(place);
      long behind = viewer.position - position;
      float returning = viewers.movement.returnDensity(viewer.returnRate, Bins.of(behind));
      Loop loop = viewer.loop;
      if (loop.holds(position)) {
        returning +=
            viewers.movement.repeatChance(loop.repeats)
                / Math.max(1, loop.end - loop.start + 1 - behind);
      }
      density +=
          returning
              * viewers.silences.awake(viewers.silence(viewer))
              * asks(viewer, rendition, behind + RETURN_LAG);
    }
    return LOOP_WEIGHT * density * viewers.streams / (viewers.streams + FEW_STREAMS);
  }

  /** The chance that the viewer, that many blocks from now, asks for the rendition. */
  private float asks(Viewer viewer, int rendition, long distance) {
    if (viewer.title.renditions.length == 1) {
      return 1;
    }
    return signals.renditions
        ? viewers.choice.chance(viewer, rendition, distance)
        : rendition == viewer.rendition ? 1 : 0;
  }
}
