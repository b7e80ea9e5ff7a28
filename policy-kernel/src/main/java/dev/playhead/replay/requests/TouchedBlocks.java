package dev.playhead.replay.requests;

import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.LongConsumer;

/** The positions of one track that a trace requests, as bitmaps of 64. */
public final class TouchedBlocks implements Serializable {
  private static final long serialVersionUID = 1;

  private final Long2LongOpenHashMap pages = new Long2LongOpenHashMap(2);

  /** Marks the positions, and returns how many of them are new. */
  public int add(long first, int count) {
    int added = 0;
    for (int done = 0; done < count; ) {
      long position = first + done;
      int offset = (int) (position & 63);
      int length = Math.min(count - done, 64 - offset);
      long before = pages.get(position >> 6);
      long fresh = (-1L >>> (64 - length)) << offset & ~before;
      if (fresh != 0) {
        pages.put(position >> 6, before | fresh);
        added += Long.bitCount(fresh);
      }
      done += length;
    }
    return added;
  }

  public void addAll(TouchedBlocks other) {
    other
        .pages
        .long2LongEntrySet()
        .forEach(page -> pages.mergeLong(page.getLongKey(), page.getLongValue(), (a, b) -> a | b));
  }

  public long count() {
    return pages.values().longStream().map(Long::bitCount).sum();
  }

  /** Visits the positions in ascending order. */
  void forEach(LongConsumer consumer) {
    long[] keys = pages.keySet().toLongArray();
    Arrays.sort(keys);
    for (long page : keys) {
      for (long bits = pages.get(page); bits != 0; bits &= bits - 1) {
        consumer.accept(page << 6 | Long.numberOfTrailingZeros(bits));
      }
    }
  }
}
