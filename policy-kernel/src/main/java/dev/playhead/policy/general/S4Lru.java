package dev.playhead.policy.general;

import dev.playhead.flat.Queues;
import dev.playhead.policy.Arguments;
import dev.playhead.policy.Cache;
import dev.playhead.policy.Forgetful;
import dev.playhead.policy.Parameter;
import dev.playhead.policy.PolicyType;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;

/**
 * S4LRU (Huang et al., SOSP 2013): four LRU segments of equal size. A hit moves a block up one
 * segment, what overflows a segment moves down one, and the victim comes from the lowest. While the
 * cache fills, a new block enters the lowest segment that has room.
 */
final class S4Lru implements Forgetful {
  private static final Parameter SEGMENTS =
      Parameter.integer("segments", 4, 2, 7, "segments of equal size");
  static final PolicyType TYPE =
      new PolicyType(
          "s4lru",
          "Four LRU segments, in which each hit moves a block up.",
          "Huang et al. 2013",
          PolicyType.Needs.NOTHING,
          S4Lru::new,
          SEGMENTS);

  private final Cache cache;
  private final BlockQueue[] segments;
  private final long limit;

  private S4Lru(Cache cache, Arguments arguments) {
    this.cache = cache;
    Queues family = new Queues(cache.blocks().count());
    segments = new BlockQueue[arguments.integer(SEGMENTS)];
    Arrays.setAll(segments, unused -> new BlockQueue(family, cache));
    limit = cache.capacity() / segments.length;
  }

  @Override
  public void onHit(int block) {
    int from = 0;
    while (!segments[from].contains(block)) {
      from++;
    }
    int to = Math.min(from + 1, segments.length - 1);
    segments[from].leave(block);
    segments[to].enter(block);
    for (int level = to; level > 0; level--) {
      while (segments[level].weight() > limit) {
        segments[level].passOldest(segments[level - 1]);
      }
    }
  }

  @Override
  public int evict(int incoming) {
    int lowest = 0;
    while (segments[lowest].isEmpty()) {
      lowest++;
    }
    return segments[lowest].dropOldest();
  }

  @Override
  public void onInsert(int block) {
    for (BlockQueue segment : segments) {
      if (segment.weight() + cache.weight(block) <= limit) {
        segment.enter(block);
        return;
      }
    }
    segments[0].enter(block);
  }

  @Override
  public void forget(IntSet blocks) {
    Arrays.stream(segments).forEach(segment -> segment.leaveAll(blocks));
  }
}
