package dev.playhead.policy.general;

import dev.playhead.flat.Bits;
import dev.playhead.flat.IntRing;
import dev.playhead.policy.Cache;
import dev.playhead.policy.Forgetful;
import dev.playhead.policy.PolicyType;
import it.unimi.dsi.fastutil.ints.IntSet;

/**
 * SIEVE (Zhang et al., NSDI 2024): a hand sweeps from old blocks to new and evicts the first that
 * was not hit since the last sweep. Survivors keep their place, so the list is two queues that meet
 * at the hand.
 */
final class Sieve implements Forgetful {
  static final PolicyType TYPE =
      new PolicyType(
              "sieve",
              "A hand sweeps from old to new and evicts blocks that were not hit.",
              "Zhang et al. 2024",
              PolicyType.Needs.NOTHING,
              (cache, arguments) -> new Sieve(cache))
          .costing(1.5);

  private final Bits visited;
  private IntRing swept = new IntRing();
  private IntRing unswept = new IntRing();

  private Sieve(Cache cache) {
    visited = new Bits(cache.blocks().count());
  }

  @Override
  public void onHit(int block) {
    visited.set(block);
  }

  @Override
  public int evict(int incoming) {
    while (true) {
      int block = unswept.remove();
      boolean survives = visited.get(block);
      if (survives) {
        visited.clear(block);
        swept.add(block);
      }
      wrapAround();
      if (!survives) {
        return block;
      }
    }
  }

  @Override
  public void onInsert(int block) {
    unswept.add(block);
  }

  @Override
  public void forget(IntSet blocks) {
    swept.removeIf(blocks::contains);
    unswept.removeIf(blocks::contains);
    blocks.forEach(visited::clear);
    wrapAround();
  }

  private void wrapAround() {
    if (unswept.isEmpty()) {
      IntRing empty = unswept;
      unswept = swept;
      swept = empty;
    }
  }
}
