package dev.playhead.policy.general;

import dev.playhead.flat.Queues;
import dev.playhead.policy.Cache;
import it.unimi.dsi.fastutil.ints.IntSet;

/**
 * A recency queue that knows the weight of its blocks, as long as they come and go through its own
 * methods.
 */
final class BlockQueue extends Queues.Queue {
  private final Cache cache;
  private long weight;

  BlockQueue(Queues family, Cache cache) {
    super(family);
    this.cache = cache;
  }

  long weight() {
    return weight;
  }

  boolean isEmpty() {
    return weight == 0;
  }

  void enter(int block) {
    weight += cache.weight(block);
    add(block);
  }

  void leave(int block) {
    weight -= cache.weight(block);
    remove(block);
  }

  /** Those of the blocks that are on this queue leave it. */
  void leaveAll(IntSet blocks) {
    blocks.forEach(
        (int block) -> {
          if (contains(block)) {
            leave(block);
          }
        });
  }

  /** Moves the oldest block to the end of another queue of the family. */
  int passOldest(BlockQueue to) {
    int block = takeOldest();
    long moved = cache.weight(block);
    weight -= moved;
    to.weight += moved;
    to.add(block);
    return block;
  }

  int dropOldest() {
    int block = takeOldest();
    weight -= cache.weight(block);
    forget(block);
    return block;
  }
}
