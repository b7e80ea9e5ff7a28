package dev.playhead.policy.general;

import dev.playhead.flat.IntRing;
import dev.playhead.policy.Forgetful;
import dev.playhead.policy.PolicyType;
import it.unimi.dsi.fastutil.ints.IntSet;

/** Evicts blocks in the order in which they entered. */
final class Fifo implements Forgetful {
  static final PolicyType TYPE =
      new PolicyType(
              "fifo",
              "Evicts the block that entered first.",
              "Belady 1966",
              PolicyType.Needs.NOTHING,
              (cache, arguments) -> new Fifo())
          .costing(1)
          .servedBy(PolicyType.Loop.INSERTION_QUEUE);

  private final IntRing queue = new IntRing();

  private Fifo() {}

  @Override
  public void onHit(int block) {}

  @Override
  public int evict(int incoming) {
    return queue.remove();
  }

  @Override
  public void onInsert(int block) {
    queue.add(block);
  }

  @Override
  public void forget(IntSet blocks) {
    queue.removeIf(blocks::contains);
  }
}
