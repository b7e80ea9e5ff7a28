package dev.playhead.replay.cache;

import dev.playhead.replay.requests.Batch;
import dev.playhead.replay.requests.BlockMap;
import dev.playhead.replay.requests.Trace;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * LRU's misses at every size, from one pass (Mattson et al., 1970). A request hits in any cache
 * that holds its stack distance: the weight of the distinct blocks since its block's last request.
 * A request of several blocks needs the greatest of their distances.
 *
 * <p>Each block marks the slot of its last request in a bitmap, and a Fenwick tree sums the
 * bitmap's words. When the slots run out the marks are packed together, so memory follows the
 * footprint.
 */
public final class LruCurve {
  /** What it takes of the heap for each block, at most. */
  public static final int BLOCK_BYTES = 37;

  private final BlockMap blocks;
  private final long @Nullable [] weights;

  /** Distances are rounded up to multiples of this: 1 for equal blocks, else the mean block. */
  private final long granule;

  /** A block's slot plus one, or zero before its first request. */
  private final int[] slotOf;

  private final int[] blockAt;
  private final long[] marks;

  /** By slot, and zero where there is no mark. Null for equal blocks. */
  private final long @Nullable [] weightAt;

  /** The weight that has left each word of slots since the words were packed. */
  private final long[] vacated;

  /** The weight placed before each word. */
  private final long[] placedBefore;

  /** By step. The last counts the requests that no size serves. */
  private final long[] hits;

  private final long requests;
  private long placed;
  private long vacatedTotal;
  private int next;

  /** The step at which the latest request is counted. */
  private int lastStep;

  /** It has to {@link #count} each batch of the trace, and then to {@link #finish}. */
  public LruCurve(Trace trace) {
    blocks = trace.blocks();
    requests = trace.requests();
    weights = blocks.unequalBytes();
    granule =
        weights == null ? 1 : (blocks.footprint().bytes() + blocks.count() - 1) / blocks.count();
    slotOf = new int[blocks.count()];
    marks = new long[blocks.count() / 32 + 64];
    blockAt = new int[64 * marks.length];
    weightAt = weights == null ? null : new long[blockAt.length];
    vacated = new long[marks.length + 1];
    placedBefore = new long[marks.length];
    hits = new long[blocks.count() + 2];
  }

  public LruCurve finish() {
    for (int step = 1; step < hits.length; step++) {
      hits[step] += hits[step - 1];
    }
    return this;
  }

  /** The curve has a point for each step from 0 to this. */
  public int steps() {
    return blocks.count();
  }

  public long sizeBytes(int step) {
    return step * (weights == null ? blocks.commonBytes() : granule);
  }

  /** Exact wherever the cache is at least as large as the largest block. */
  public long misses(int step) {
    return requests - hits[step];
  }

  public void count(Batch batch) {
    for (int i = 0; i < batch.size(); i++) {
      int block = batch.block(i);
      if (next == blockAt.length) {
        pack();
      }
      int slot = slotOf[block] - 1;
      int step = hits.length - 1;
      if (slot >= 0) {
        long distance = distance(slot);
        step = (int) (weights == null ? distance : (distance + granule - 1) / granule);
        vacate(slot, weight(block));
      }
      place(block);
      if (batch.continues(i)) {
        hits[lastStep]--;
        step = Math.max(step, lastStep);
      }
      hits[step]++;
      lastStep = step;
    }
  }

  /** The weight marked at the slot and after it. */
  private long distance(int slot) {
    int word = slot >>> 6;
    long before = placedBefore[word];
    for (int i = word; i > 0; i &= i - 1) {
      before -= vacated[i];
    }
    if (weightAt == null) {
      before += Long.bitCount(marks[word] & ~(-1L << slot));
    } else {
      for (int earlier = word << 6; earlier < slot; earlier++) {
        before += weightAt[earlier];
      }
    }
    return placed - vacatedTotal - before;
  }

  private void vacate(int slot, long weight) {
    marks[slot >>> 6] &= ~(1L << slot);
    if (weightAt != null) {
      weightAt[slot] = 0;
    }
    vacatedTotal += weight;
    for (int i = (slot >>> 6) + 1; i < vacated.length; i += i & -i) {
      vacated[i] += weight;
    }
  }

  private void place(int block) {
    if ((next & 63) == 0) {
      placedBefore[next >>> 6] = placed;
    }
    marks[next >>> 6] |= 1L << next;
    blockAt[next] = block;
    if (weightAt != null) {
      weightAt[next] = weight(block);
    }
    slotOf[block] = ++next;
    placed += weight(block);
  }

  private void pack() {
    next = 0;
    placed = 0;
    vacatedTotal = 0;
    Arrays.fill(vacated, 0);
    for (int word = 0; word < marks.length; word++) {
      long bits = marks[word];
      marks[word] = 0;
      for (; bits != 0; bits &= bits - 1) {
        place(blockAt[word << 6 | Long.numberOfTrailingZeros(bits)]);
      }
    }
  }

  private long weight(int block) {
    return weights == null ? 1 : weights[block];
  }
}
