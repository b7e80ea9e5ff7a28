package dev.playhead.policy.general;

import dev.playhead.flat.Queues;
import dev.playhead.policy.Arguments;
import dev.playhead.policy.Cache;
import dev.playhead.policy.Forgetful;
import dev.playhead.policy.Parameter;
import dev.playhead.policy.PolicyType;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.List;

/**
 * 2Q (Johnson and Shasha, VLDB 1994), in its full version. New blocks pass through a FIFO queue,
 * where hits count for nothing, and are then remembered as ghosts. Only a request for a ghost
 * brings a block into the main LRU list. The paper calls these three A1in, A1out and Am.
 */
final class TwoQueues implements Forgetful {
  private static final Parameter IN =
      Parameter.number("in", 0.25, 0, 1, "share of the cache for the queue of new blocks");
  private static final Parameter OUT =
      Parameter.number("out", 0.5, 0, 100, "evicted blocks remembered, as a share of the cache");
  static final PolicyType TYPE =
      new PolicyType(
          "2q",
          "A FIFO queue for new blocks, and LRU for those that come back.",
          "Johnson and Shasha 1994",
          PolicyType.Needs.NOTHING,
          TwoQueues::new,
          IN,
          OUT);

  private final long newLimit;
  private final long ghostLimit;
  private final BlockQueue newcomers;
  private final BlockQueue ghosts;
  private final BlockQueue main;
  private boolean incomingWasGhost;

  private TwoQueues(Cache cache, Arguments arguments) {
    newLimit = (long) (cache.capacity() * arguments.number(IN));
    ghostLimit = (long) (cache.capacity() * arguments.number(OUT));
    Queues family = new Queues(cache.blocks().count());
    newcomers = new BlockQueue(family, cache);
    ghosts = new BlockQueue(family, cache);
    main = new BlockQueue(family, cache);
  }

  @Override
  public void onHit(int block) {
    if (main.contains(block)) {
      main.leave(block);
      main.enter(block);
    }
  }

  @Override
  public void onMiss(int block) {
    incomingWasGhost = ghosts.contains(block);
    if (incomingWasGhost) {
      ghosts.leave(block);
    }
  }

  @Override
  public int evict(int incoming) {
    if (newcomers.weight() <= newLimit && !main.isEmpty()) {
      return main.dropOldest();
    }
    int victim = newcomers.passOldest(ghosts);
    while (ghosts.weight() > ghostLimit) {
      ghosts.dropOldest();
    }
    return victim;
  }

  @Override
  public void onInsert(int block) {
    (incomingWasGhost ? main : newcomers).enter(block);
  }

  @Override
  public boolean remembers(int block) {
    return ghosts.contains(block);
  }

  @Override
  public void forget(IntSet blocks) {
    List.of(newcomers, ghosts, main).forEach(queue -> queue.leaveAll(blocks));
  }
}
