package dev.playhead.policy.general;

import dev.playhead.flat.Bits;
import dev.playhead.flat.IntRing;
import dev.playhead.policy.Cache;
import dev.playhead.policy.Forgetful;
import dev.playhead.policy.PolicyType;
import it.unimi.dsi.fastutil.ints.IntSet;

/** FIFO in which a block that was hit goes round once more (Corbató, 1968). */
final class Clock implements Forgetful {
  static final PolicyType TYPE =
      new PolicyType(
              "clock",
              "FIFO with a second chance for blocks that were hit.",
              "Corbató 1968",
              PolicyType.Needs.NOTHING,
              (cache, arguments) -> new Clock(cache))
          .costing(1.5);

  private final IntRing queue = new IntRing();
  private final Bits referenced;

  private Clock(Cache cache) {
    referenced = new Bits(cache.blocks().count());
  }

  @Override
  public void onHit(int block) {
    referenced.set(block);
  }

  @Override
  public int evict(int incoming) {
    int block = queue.remove();
    while (referenced.get(block)) {
      referenced.clear(block);
      queue.add(block);
      block = queue.remove();
    }
    return block;
  }

  @Override
  public void onInsert(int block) {
    queue.add(block);
  }

  @Override
  public void forget(IntSet blocks) {
    queue.removeIf(blocks::contains);
    blocks.forEach(referenced::clear);
  }
}
