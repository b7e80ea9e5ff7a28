package dev.playhead.policy.general;

import dev.playhead.flat.Queues;
import dev.playhead.policy.Cache;
import dev.playhead.policy.Forgetful;
import dev.playhead.policy.PolicyType;
import it.unimi.dsi.fastutil.ints.IntSet;

/** Evicts the block whose last request lies furthest back. */
final class Lru implements Forgetful {
  static final PolicyType TYPE =
      new PolicyType(
              "lru",
              "Evicts the least recently used block.",
              "Mattson et al. 1970",
              PolicyType.Needs.NOTHING,
              (cache, arguments) -> new Lru(cache))
          .costing(1)
          .servedBy(PolicyType.Loop.RECENCY_QUEUE);

  private final Queues.Queue recency;

  private Lru(Cache cache) {
    recency = new Queues.Queue(new Queues(cache.blocks().count()));
  }

  @Override
  public void onHit(int block) {
    recency.remove(block);
    recency.add(block);
  }

  @Override
  public int evict(int incoming) {
    return recency.takeOldest();
  }

  @Override
  public void onInsert(int block) {
    recency.add(block);
  }

  @Override
  public void forget(IntSet blocks) {
    blocks.forEach(recency::remove);
  }
}
