package dev.playhead.policy.general;

import dev.playhead.flat.Queues;
import dev.playhead.policy.Cache;
import dev.playhead.policy.Forgetful;
import dev.playhead.policy.PolicyType;
import it.unimi.dsi.fastutil.ints.IntSet;

/** Evicts the cached block that was requested last, before the new one enters. */
final class Mru implements Forgetful {
  static final PolicyType TYPE =
      new PolicyType(
              "mru",
              "Evicts the most recently used block.",
              "Chou and DeWitt 1985",
              PolicyType.Needs.NOTHING,
              (cache, arguments) -> new Mru(cache))
          .costing(1);

  private final Queues.Queue stack;

  private Mru(Cache cache) {
    stack = new Queues.Queue(new Queues(cache.blocks().count()));
  }

  @Override
  public void onHit(int block) {
    stack.remove(block);
    stack.add(block);
  }

  @Override
  public int evict(int incoming) {
    return stack.takeNewest();
  }

  @Override
  public void onInsert(int block) {
    stack.add(block);
  }

  @Override
  public void forget(IntSet blocks) {
    blocks.forEach(stack::remove);
  }
}
