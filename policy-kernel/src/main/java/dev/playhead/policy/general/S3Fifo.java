package dev.playhead.policy.general;

import dev.playhead.flat.IntRing;
import dev.playhead.flat.Queues;
import dev.playhead.policy.Arguments;
import dev.playhead.policy.Cache;
import dev.playhead.policy.Forgetful;
import dev.playhead.policy.Parameter;
import dev.playhead.policy.PolicyType;
import it.unimi.dsi.fastutil.ints.IntSet;

/**
 * S3-FIFO (Yang et al., SOSP 2023). New blocks wait in a small queue; those hit often enough there,
 * or requested again while remembered as ghosts, enter a main queue that reinserts on hits.
 */
final class S3Fifo implements Forgetful {
  private static final Parameter SMALL =
      Parameter.number("small", 0.1, 0, 1, "share of the cache for the small queue");
  private static final Parameter GHOST =
      Parameter.number("ghost", 0.9, 0, 100, "evicted blocks remembered, as a share of the cache");
  private static final Parameter PROMOTE =
      Parameter.integer("promote", 2, 1, 3, "hits that move a block to the main queue");

  static final PolicyType TYPE =
      new PolicyType(
          "s3fifo",
          "A small FIFO queue filters blocks for a main one.",
          "Yang et al. 2023",
          PolicyType.Needs.NOTHING,
          S3Fifo::new,
          SMALL,
          GHOST,
          PROMOTE);

  private static final int MOST_HITS = 3;

  private final Cache cache;
  private final long mainLimit;
  private final long ghostLimit;
  private final int promoteHits;
  private final IntRing small = new IntRing();
  private final IntRing main = new IntRing();
  private final BlockQueue ghosts;
  private final byte[] hits;
  private long mainWeight;
  private boolean incomingWasGhost;

  private S3Fifo(Cache cache, Arguments arguments) {
    this.cache = cache;
    mainLimit = cache.capacity() - (long) (cache.capacity() * arguments.number(SMALL));
    ghostLimit = (long) (cache.capacity() * arguments.number(GHOST));
    promoteHits = arguments.integer(PROMOTE);
    ghosts = new BlockQueue(new Queues(cache.blocks().count()), cache);
    hits = new byte[cache.blocks().count()];
  }

  @Override
  public void onHit(int block) {
    hits[block] = (byte) Math.min(MOST_HITS, hits[block] + 1);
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
    if (mainWeight <= mainLimit) {
      while (!small.isEmpty()) {
        int block = small.remove();
        boolean promoted = hits[block] >= promoteHits;
        hits[block] = 0;
        if (!promoted) {
          remember(block);
          return block;
        }
        addToMain(block);
      }
    }
    return evictFromMain();
  }

  @Override
  public void onInsert(int block) {
    if (incomingWasGhost) {
      addToMain(block);
    } else {
      small.add(block);
    }
  }

  @Override
  public boolean remembers(int block) {
    return ghosts.contains(block);
  }

  @Override
  public void forget(IntSet blocks) {
    small.removeIf(blocks::contains);
    main.removeIf(
        block -> {
          boolean goes = blocks.contains(block);
          mainWeight -= goes ? cache.weight(block) : 0;
          return goes;
        });
    ghosts.leaveAll(blocks);
    blocks.forEach((int block) -> hits[block] = 0);
  }

  private int evictFromMain() {
    int block = main.remove();
    while (hits[block] > 0) {
      hits[block]--;
      main.add(block);
      block = main.remove();
    }
    mainWeight -= cache.weight(block);
    return block;
  }

  private void addToMain(int block) {
    main.add(block);
    mainWeight += cache.weight(block);
  }

  private void remember(int block) {
    ghosts.enter(block);
    while (ghosts.weight() > ghostLimit) {
      ghosts.dropOldest();
    }
  }
}
