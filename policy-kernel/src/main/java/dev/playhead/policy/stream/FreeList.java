package dev.playhead.policy.stream;

import static java.util.Objects.requireNonNull;

import dev.playhead.flat.OrderedBits;
import dev.playhead.flat.Queues;
import org.jspecify.annotations.Nullable;

/** Cached blocks that nothing holds, in the order in which they are to be overwritten. */
final class FreeList {
  private final Queues.Queue order;

  /** Kept only where blocks are reclaimed. */
  private final @Nullable OrderedBits members;

  FreeList(int blocks, boolean reclaims) {
    order = new Queues.Queue(new Queues(blocks));
    members = reclaims ? new OrderedBits(blocks) : null;
  }

  boolean isEmpty() {
    return order.oldest() == Queues.NONE;
  }

  void add(int block) {
    order.add(block);
    if (members != null) {
      members.add(block);
    }
  }

  /** Removes the block if it is on the list. */
  void remove(int block) {
    if (order.contains(block)) {
      order.remove(block);
      if (members != null) {
        members.remove(block);
      }
    }
  }

  int removeOldest() {
    int block = order.takeOldest();
    order.forget(block);
    if (members != null) {
      members.remove(block);
    }
    return block;
  }

  /** Moves the blocks above {@code after} and up to {@code last} into {@code held}. */
  void reclaim(int after, int last, OrderedBits held) {
    requireNonNull(members)
        .drain(
            after,
            last,
            block -> {
              order.remove(block);
              held.add(block);
            });
  }
}
