package dev.playhead.replay.cache;

/**
 * Admits a block that has missed before (Maggs and Sitaraman, 2015). Their two rotating Bloom
 * filters are exact sets here. The older is dropped when the newer has taken in four times what the
 * cache holds.
 */
final class SecondHit {
  private static final int CACHES_PER_FILTER = 4;

  /** The last filter that each block entered. */
  private final int[] filterOf;

  private final long room;
  private int filter = 2;
  private long filled;

  SecondHit(int blocks, long capacity) {
    filterOf = new int[blocks];
    room = CACHES_PER_FILTER * capacity;
  }

  boolean admits(int block, long weight) {
    boolean seen = filterOf[block] >= filter - 1;
    filled += filterOf[block] == filter ? 0 : weight;
    filterOf[block] = filter;
    if (filled >= room) {
      filter++;
      filled = 0;
    }
    return seen;
  }
}
