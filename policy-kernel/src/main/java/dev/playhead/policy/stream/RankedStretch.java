package dev.playhead.policy.stream;

import dev.playhead.flat.OrderedBits;

/** A node with the last cached block of its stretch, and that stretch's rank. */
final class RankedStretch extends StreamNode {
  static final double UNRANKED = Double.NEGATIVE_INFINITY;

  int tail = OrderedBits.NONE;
  long tailPosition;
  double rank = UNRANKED;

  /** Its key in the {@link StretchRanking}, which is never below its rank. */
  double bound = UNRANKED;

  /** Of a head: grows each time the rearmost stream of the video moves, arrives or leaves. */
  long moved;

  RankedStretch(int id) {
    super(id);
  }
}
