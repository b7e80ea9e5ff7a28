package dev.playhead.policy.general;

import dev.playhead.flat.IntRing;
import dev.playhead.flat.KeyedHeap;
import dev.playhead.policy.Cache;
import dev.playhead.policy.Forgetful;
import dev.playhead.policy.PolicyType;
import it.unimi.dsi.fastutil.ints.IntSet;

/**
 * LFU with Dynamic Aging (Arlitt et al., 2000). A request gives its block the priority L +
 * frequency. The lowest priority goes, among equals the least recently used, and becomes the new L.
 * Since L only grows, blocks without a hit leave in the order in which they came. The others go on
 * a heap when their turn comes, as in {@link Lfu}.
 */
final class Lfuda implements Forgetful {
  static final PolicyType TYPE =
      new PolicyType(
          "lfuda",
          "Evicts the block with the fewest requests, with ageing.",
          "Arlitt et al. 2000",
          PolicyType.Needs.NOTHING,
          (cache, arguments) -> new Lfuda(cache));

  private final IntRing newcomers = new IntRing();
  private final int[] frequency;

  /** For each block its priority, then the time of its last request. */
  private final long[] ranks;

  /** The lowest on top: ranks are negated. They only grow, so stale ones are too low. */
  private final KeyedHeap veterans = new KeyedHeap();

  private long age;
  private long clock;

  private Lfuda(Cache cache) {
    frequency = new int[cache.blocks().count()];
    ranks = new long[2 * cache.blocks().count()];
  }

  @Override
  public void onHit(int block) {
    frequency[block] += frequency[block] < Integer.MAX_VALUE ? 1 : 0;
    note(block);
  }

  @Override
  public int evict(int incoming) {
    while (!newcomers.isEmpty() && frequency[newcomers.first()] > 1) {
      rank(newcomers.remove());
    }
    while (newcomers.isEmpty() || !leads(newcomers.first())) {
      int veteran = veterans.top();
      if (-veterans.topTie() == ranks[2 * veteran + 1]) {
        veterans.remove(veteran);
        return ageTo(veteran);
      }
      rank(veteran);
    }
    return ageTo(newcomers.remove());
  }

  @Override
  public void onInsert(int block) {
    frequency[block] = 1;
    note(block);
    newcomers.add(block);
  }

  @Override
  public void forget(IntSet blocks) {
    newcomers.removeIf(blocks::contains);
    blocks.forEach(veterans::remove);
  }

  private void note(int block) {
    ranks[2 * block] = age + frequency[block];
    ranks[2 * block + 1] = ++clock;
  }

  private int ageTo(int victim) {
    age = ranks[2 * victim];
    return victim;
  }

  private boolean leads(int block) {
    return veterans.wouldLead((double) -ranks[2 * block], -ranks[2 * block + 1]);
  }

  private void rank(int block) {
    veterans.put(block, (double) -ranks[2 * block], -ranks[2 * block + 1]);
  }
}
