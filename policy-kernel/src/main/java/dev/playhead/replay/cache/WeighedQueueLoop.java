package dev.playhead.replay.cache;

import dev.playhead.replay.requests.Batch;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * LRU and FIFO for blocks of unequal size, with the counts of {@link ServeLoop}. There the
 * processor cannot predict how many blocks a miss evicts, and waits for the size of each. These two
 * policies evict from a queue's old end whatever comes in, so evictions can wait until a block in
 * the queue is requested, and are then a sum over neighbouring sizes.
 */
final class WeighedQueueLoop implements BatchLoop {
  private final long[] weights;
  private final long capacity;
  private final boolean hitsRefresh;
  private final IntArrayList declined;

  /** Each block's latest place in the queue. Those before the head have been evicted. */
  private final long[] places;

  // Rings, by place. A block that has moved on leaves a weight of zero.
  private long[] queuedWeights = new long[2 * Batch.CAPACITY];
  private int[] queuedBlocks = new int[queuedWeights.length];

  /** Reading a batch's places in a loop without branches fetches them from memory side by side. */
  @SuppressWarnings("UnusedVariable")
  private long readAhead;

  private long head = 1;
  private long tail = 1;
  private long used;

  /** {@code declined} gets the numbers of the misses that are larger than the cache. */
  WeighedQueueLoop(long[] weights, long capacity, boolean hitsRefresh, IntArrayList declined) {
    this.weights = weights;
    this.capacity = capacity;
    this.hitsRefresh = hitsRefresh;
    this.declined = declined;
    places = new long[weights.length];
  }

  @Override
  public int serve(Batch batch, int[] misses) {
    evict();
    if (tail - head + batch.size() > queuedWeights.length) {
      pack();
    }
    int missed = 0;
    int[] blocks = batch.blocks();
    for (int i = 0, size = batch.size(); i < size; i++) {
      readAhead += places[blocks[i]];
    }

    for (int i = 0, size = batch.size(); i < size; i++) {
      int block = blocks[i];
      long place = places[block];
      if (place >= head) {
        evict();
      }
      if (place < head) {
        if (weights[block] > capacity) {
          declined.add(missed);
        } else {
          used += weights[block];
          append(block);
        }
        misses[missed++] = i;
      } else if (hitsRefresh) {
        queuedWeights[(int) place & (queuedWeights.length - 1)] = 0;
        append(block);
      }
    }
    return missed;
  }

  private void evict() {
    while (used > capacity) {
      used -= queuedWeights[(int) head++ & (queuedWeights.length - 1)];
    }
  }

  private void append(int block) {
    int at = (int) tail & (queuedWeights.length - 1);
    queuedWeights[at] = weights[block];
    queuedBlocks[at] = block;
    places[block] = tail++;
  }

  /** Closes the gaps, in rings that are then at most half full. */
  private void pack() {
    IntArrayList live = new IntArrayList();
    for (; head < tail; head++) {
      int at = (int) head & (queuedWeights.length - 1);
      if (queuedWeights[at] > 0) {
        live.add(queuedBlocks[at]);
      }
    }
    if (live.size() > queuedWeights.length / 2) {
      queuedWeights = new long[Math.multiplyExact(2, queuedWeights.length)];
      queuedBlocks = new int[queuedWeights.length];
    }
    live.forEach(this::append);
  }
}
