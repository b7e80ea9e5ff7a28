package dev.playhead.policy.general;

import dev.playhead.flat.Bits;
import dev.playhead.flat.IntRing;
import dev.playhead.flat.KeyedHeap;
import dev.playhead.policy.Cache;
import dev.playhead.policy.Forgetful;
import dev.playhead.policy.PolicyType;
import it.unimi.dsi.fastutil.ints.IntSet;

/**
 * Evicts the block with the fewest hits since it entered, and among those the least recently used.
 * A hit only notes its count and time. Blocks wait in a queue until their turn, and those that were
 * hit by then go on a heap, whose top is brought up to date when a victim has to come from there.
 */
final class Lfu implements Forgetful {
  static final PolicyType TYPE =
      new PolicyType(
              "lfu",
              "Evicts the block with the fewest hits since it entered.",
              "Shah, Mitra and Matani 2010",
              PolicyType.Needs.NOTHING,
              (cache, arguments) -> new Lfu(cache))
          .costing(1.5);

  private final IntRing newcomers = new IntRing();
  private final Bits wasHit;

  /** For each block its hits, then the time of the last. */
  private final long[] usage;

  /**
   * The least used on top: counts and times are negated. They only grow, so stale ones are too low.
   */
  private final KeyedHeap veterans = new KeyedHeap();

  private long clock;

  private Lfu(Cache cache) {
    wasHit = new Bits(cache.blocks().count());
    usage = new long[2 * cache.blocks().count()];
  }

  @Override
  public void onHit(int block) {
    wasHit.set(block);
    usage[2 * block]++;
    usage[2 * block + 1] = ++clock;
  }

  @Override
  public int evict(int incoming) {
    while (!newcomers.isEmpty()) {
      int block = newcomers.remove();
      if (!wasHit.get(block)) {
        return block;
      }
      rank(block);
    }
    return evictVeteran();
  }

  @Override
  public void onInsert(int block) {
    newcomers.add(block);
  }

  @Override
  public void forget(IntSet blocks) {
    newcomers.removeIf(blocks::contains);
    blocks.forEach(this::clear);
  }

  private int evictVeteran() {
    while (-veterans.topKey() != usage[2 * veterans.top()]) {
      rank(veterans.top());
    }
    int victim = veterans.top();
    clear(victim);
    return victim;
  }

  private void clear(int block) {
    veterans.remove(block);
    wasHit.clear(block);
    usage[2 * block] = 0;
  }

  private void rank(int block) {
    veterans.put(block, (double) -usage[2 * block], -usage[2 * block + 1]);
  }
}
