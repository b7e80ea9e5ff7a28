package dev.playhead.policy.general;

import dev.playhead.flat.Queues;
import dev.playhead.policy.Cache;
import dev.playhead.policy.Forgetful;
import dev.playhead.policy.PolicyType;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.List;

/**
 * ARC (Megiddo and Modha, FAST 2003). Blocks seen once and blocks seen again each have an LRU list
 * and a list of ghosts; a request for a ghost shifts the target share toward its side.
 *
 * <p>In the paper's terms, T1 holds the cached blocks that were seen once and T2 those seen again.
 * B1 and B2 are their ghosts: blocks lately evicted from T1 and T2, of which only the numbers are
 * kept. {@code target} is p, the weight that T1 should have.
 *
 * <p>With unequal blocks, lists are measured in weight and the target moves in steps of the block's
 * weight.
 */
final class Arc implements Forgetful {
  static final PolicyType TYPE =
      new PolicyType(
          "arc",
          "Balances recency and frequency by the hits on recently evicted blocks.",
          "Megiddo and Modha 2003",
          PolicyType.Needs.NOTHING,
          (cache, arguments) -> new Arc(cache));

  private final Cache cache;
  private final long capacity;
  private final Queues lists;
  private final BlockQueue t1;
  private final BlockQueue t2;
  private final BlockQueue b1;
  private final BlockQueue b2;
  private double target;
  private boolean wasGhost;
  private boolean wasInB2;

  private Arc(Cache cache) {
    this.cache = cache;
    capacity = cache.capacity();
    lists = new Queues(cache.blocks().count());
    t1 = new BlockQueue(lists, cache);
    t2 = new BlockQueue(lists, cache);
    b1 = new BlockQueue(lists, cache);
    b2 = new BlockQueue(lists, cache);
  }

  @Override
  public void onHit(int block) {
    (t1.contains(block) ? t1 : t2).leave(block);
    t2.enter(block);
  }

  @Override
  public void onMiss(int block) {
    long weight = cache.weight(block);
    wasGhost = lists.contains(block);
    wasInB2 = b2.contains(block);
    if (wasGhost) {
      adapt(weight);
      (wasInB2 ? b2 : b1).leave(block);
    } else if (weight <= capacity) {
      while (t1.weight() + b1.weight() + weight > capacity && !b1.isEmpty()) {
        b1.dropOldest();
      }
      while (cache.used() + b1.weight() + b2.weight() + weight > 2 * capacity && !b2.isEmpty()) {
        b2.dropOldest();
      }
    }
  }

  @Override
  public int evict(int incoming) {
    long once = t1.weight();
    if (!wasGhost && once + cache.weight(incoming) > capacity) {
      return t1.dropOldest();
    }
    boolean overTarget = once > target || (wasInB2 && once == target);
    return (once > 0 && overTarget) || t2.isEmpty() ? t1.passOldest(b1) : t2.passOldest(b2);
  }

  @Override
  public void onInsert(int block) {
    (wasGhost ? t2 : t1).enter(block);
  }

  @Override
  public boolean remembers(int block) {
    return lists.contains(block);
  }

  @Override
  public void forget(IntSet blocks) {
    List.of(t1, t2, b1, b2).forEach(list -> list.leaveAll(blocks));
  }

  private void adapt(long weight) {
    double recent = b1.weight();
    double frequent = b2.weight();
    target =
        wasInB2
            ? Math.max(0, target - weight * Math.max(1, recent / frequent))
            : Math.min((double) capacity, target + weight * Math.max(1, frequent / recent));
  }
}
