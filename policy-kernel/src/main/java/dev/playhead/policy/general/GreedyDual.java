package dev.playhead.policy.general;

import dev.playhead.flat.KeyedHeap;
import dev.playhead.policy.Cache;
import dev.playhead.policy.Forgetful;
import dev.playhead.policy.PolicyType;
import it.unimi.dsi.fastutil.ints.IntSet;

/**
 * GDSF (Cherkasova, 1998) and LFUDA (Arlitt et al., 2000). A request gives its block the priority L
 * + frequency, where GDSF divides the frequency by the size. The lowest priority goes and becomes
 * the new L, so blocks that were popular long ago age out. Under GDSF the incoming block competes
 * too.
 */
final class GreedyDual implements Forgetful {
  static final PolicyType GDSF =
      new PolicyType(
          "gdsf",
          "Evicts the block with the fewest requests for its size, with ageing.",
          "Cherkasova 1998",
          PolicyType.Needs.NOTHING,
          (cache, arguments) -> new GreedyDual(cache, true));
  static final PolicyType LFUDA =
      new PolicyType(
          "lfuda",
          "Evicts the block with the fewest requests, with ageing.",
          "Arlitt et al. 2000",
          PolicyType.Needs.NOTHING,
          (cache, arguments) -> new GreedyDual(cache, false));

  private final Cache cache;
  private final boolean bySize;
  private final int[] frequency;

  /**
   * Priorities and times are negated, so the lowest is on top, and among equals the least recently
   * used.
   */
  private final KeyedHeap heap = new KeyedHeap();

  private double age;
  private long clock;
  private double ageAtMiss;

  private GreedyDual(Cache cache, boolean bySize) {
    this.cache = cache;
    this.bySize = bySize;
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
    if (bySize && priority(incoming, ageAtMiss) < -heap.topKey()) {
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
    rank(block, bySize ? ageAtMiss : age);
  }

  @Override
  public void forget(IntSet blocks) {
    blocks.forEach(heap::remove);
  }

  private void rank(int block, double base) {
    heap.put(block, -priority(block, base), - ++clock);
  }

  private double priority(int block, double base) {
    return base + (double) frequency[block] / (bySize ? cache.weight(block) : 1);
  }
}
