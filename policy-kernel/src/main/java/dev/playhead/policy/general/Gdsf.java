package dev.playhead.policy.general;

import dev.playhead.flat.KeyedHeap;
import dev.playhead.policy.Cache;
import dev.playhead.policy.Forgetful;
import dev.playhead.policy.PolicyType;
import it.unimi.dsi.fastutil.ints.IntSet;

/**
 * Greedy-Dual-Size-Frequency (Cherkasova, 1998). A request gives its block the priority L +
 * frequency / size. The lowest priority goes and becomes the new L, so blocks that were popular
 * long ago age out. The incoming block competes too.
 */
final class Gdsf implements Forgetful {
  static final PolicyType TYPE =
      new PolicyType(
              "gdsf",
              "Evicts the block with the fewest requests for its size, with ageing.",
              "Cherkasova 1998",
              PolicyType.Needs.NOTHING,
              (cache, arguments) -> new Gdsf(cache))
          .costing(7);

  private final Cache cache;
  private final int[] frequency;

  /**
   * Priorities and times are negated, so the lowest is on top, and among equals the least recently
   * used.
   */
  private final KeyedHeap heap = new KeyedHeap();

  private double age;
  private long clock;
  private double ageAtMiss;

  private Gdsf(Cache cache) {
    this.cache = cache;
    frequency = new int[cache.blocks().count()];
  }

  @Override
  public void onHit(int block) {
    frequency[block] += frequency[block] < Integer.MAX_VALUE ? 1 : 0;
    rank(block, age);
  }

  @Override
  public void onMiss(int block) {
    frequency[block] = 1;
    ageAtMiss = age;
  }

  @Override
  public int evict(int incoming) {
    if (priority(incoming, ageAtMiss) < -heap.topKey()) {
      age = priority(incoming, ageAtMiss);
      return incoming;
    }
    int victim = heap.top();
    age = -heap.topKey();
    heap.remove(victim);
    return victim;
  }

  @Override
  public void onInsert(int block) {
    rank(block, ageAtMiss);
  }

  @Override
  public void forget(IntSet blocks) {
    blocks.forEach(heap::remove);
  }

  private void rank(int block, double base) {
    heap.put(block, -priority(block, base), - ++clock);
  }

  private double priority(int block, double base) {
    return base + (double) frequency[block] / cache.weight(block);
  }
}
