package dev.playhead.policy.forecast;

import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;

/**
 * What is known of one timeline: a title's picture in all its renditions, or its separate sound.
 */
final class Title {
  static final int MOST_RENDITIONS = 16;

  final long key;
  final Long2ObjectOpenHashMap<Page> pages = new Long2ObjectOpenHashMap<>(2);
  final Lineup lineup = new Lineup();
  final Pace pace = new Pace();
  final LiveEdge edge = new LiveEdge();

  /** In the order in which they were first requested. */
  RenditionShare[] renditions = {};

  /** Its arrivals in each of the memories of {@link ArrivalRates}. */
  final double[] arrivals = new double[ArrivalRates.MEMORIES];

  /** What a session or a play now adds to the counts. It grows, so that older ones fade. */
  float unit = 1;

  float sessions;
  float plays;

  /** Its jumps back, and how many an average title would have had. */
  float returns;

  float expectedReturns;

  /** The furthest position requested, and the last such at which a stream has ended. */
  long furthest = Long.MIN_VALUE;

  long finish = Long.MAX_VALUE;

  /** The streams on it, with those that the lineup has no room for. */
  int viewers;

  Title(long key) {
    this.key = key;
  }

  /** The number of a rendition within the title, or -1. */
  int find(long renditionKey) {
    for (int i = 0; i < renditions.length; i++) {
      if (renditions[i].name.key == renditionKey) {
        return i;
      }
    }
    return -1;
  }
}
