package dev.playhead.policy.stream;

import dev.playhead.flat.OrderedBits;

/** A node with the last cached block of its stretch, and that stretch's rank. */
final class Stretch extends Node {
  static final double UNRANKED = Double.NEGATIVE_INFINITY;

  int tail = OrderedBits.NONE;
  long tailPosition;
  double rank = UNRANKED;

  /** Its key in the {@link Ranking}, which is never below its rank. */
  double bound = UNRANKED;

  /** Of a head: grows each time the rearmost stream of the video moves, arrives or leaves. */
  long moved;

  Stretch(int id) {
    super(id);
  }
}
