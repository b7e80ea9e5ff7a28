package dev.playhead.policy.general;

import dev.playhead.flat.Bits;
import dev.playhead.flat.Queues;
import dev.playhead.policy.Arguments;
import dev.playhead.policy.Cache;
import dev.playhead.policy.Forgetful;
import dev.playhead.policy.Parameter;
import dev.playhead.policy.PolicyType;
import it.unimi.dsi.fastutil.ints.IntSet;

/**
 * LIRS (Jiang and Zhang, SIGMETRICS 2002). Blocks whose last two requests lay close together are
 * hot (LIR, low inter-reference recency) and fill most of the cache; the others are cold (HIR,
 * high) and pass through a short queue. A cold block turns hot when it returns while still on the
 * recency stack, whose bottom is always hot.
 */
final class Lirs implements Forgetful {
  private static final Parameter COLD_SHARE =
      Parameter.number("cold", 0.01, 0, 1, "share of the cache for cold (HIR) blocks");
  private static final Parameter HISTORY =
      Parameter.number(
          "history", 1, 0, 100, "evicted blocks kept on the stack, as a multiple of the cache");

  static final PolicyType TYPE =
      new PolicyType(
          "lirs",
          "Keeps the blocks with the shortest reuse distance.",
          "Jiang and Zhang 2002",
          PolicyType.Needs.NOTHING,
          Lirs::new,
          COLD_SHARE,
          HISTORY);

  private final Cache cache;
  private final long hotLimit;
  private final long ghostLimit;
  private final Queues.Queue stack;
  private final Bits onStack;

  /** A block on the stack that is on neither of these queues, cold and ghosts, is hot. */
  private final Queues queues;

  private final BlockQueue cold;
  private final BlockQueue ghosts;

  private long hotWeight;

  private Lirs(Cache cache, Arguments arguments) {
    this.cache = cache;
    hotLimit =
        cache.capacity() - Math.max(1, (long) (cache.capacity() * arguments.number(COLD_SHARE)));
    ghostLimit = (long) (cache.capacity() * arguments.number(HISTORY));
    stack = new Queues.Queue(new Queues(cache.blocks().count()));
    onStack = new Bits(cache.blocks().count());
    queues = new Queues(cache.blocks().count());
    cold = new BlockQueue(queues, cache);
    ghosts = new BlockQueue(queues, cache);
  }

  @Override
  public void onHit(int block) {
    if (cold.contains(block)) {
      cold.leave(block);
      enter(block, onStack.get(block));
    } else {
      boolean wasBottom = stack.oldest() == block;
      stack.remove(block);
      stack.add(block);
      if (wasBottom) {
        prune();
      }
    }
  }

  @Override
  public int evict(int incoming) {
    if (cold.isEmpty()) {
      demote();
    }
    int victim = cold.dropOldest();
    if (onStack.get(victim)) {
      ghosts.enter(victim);
      while (ghosts.weight() > ghostLimit) {
        unstack(ghosts.dropOldest());
      }
    }
    return victim;
  }

  @Override
  public void onInsert(int block) {
    boolean ghost = ghosts.contains(block);
    if (ghost) {
      ghosts.leave(block);
    }
    enter(block, ghost || hotWeight + cache.weight(block) <= hotLimit);
  }

  @Override
  public boolean remembers(int block) {
    return ghosts.contains(block);
  }

  @Override
  public void forget(IntSet blocks) {
    blocks.forEach(
        (int block) -> {
          if (onStack.get(block)) {
            hotWeight -= queues.contains(block) ? 0 : cache.weight(block);
            unstack(block);
          }
        });
    cold.leaveAll(blocks);
    ghosts.leaveAll(blocks);
    prune();
  }

  private void enter(int block, boolean hot) {
    if (onStack.get(block)) {
      unstack(block);
    }
    if (hot || hotWeight > 0) {
      stack.add(block);
      onStack.set(block);
    }
    if (hot) {
      hotWeight += cache.weight(block);
      while (hotWeight > hotLimit) {
        demote();
      }
    } else {
      cold.enter(block);
    }
  }

  private void demote() {
    int bottom = stack.oldest();
    unstack(bottom);
    hotWeight -= cache.weight(bottom);
    cold.enter(bottom);
    prune();
  }

  private void prune() {
    for (int bottom = stack.oldest();
        bottom != Queues.NONE && queues.contains(bottom);
        bottom = stack.oldest()) {
      unstack(bottom);
      if (ghosts.contains(bottom)) {
        ghosts.leave(bottom);
      }
    }
  }

  private void unstack(int block) {
    stack.remove(block);
    onStack.clear(block);
  }
}
