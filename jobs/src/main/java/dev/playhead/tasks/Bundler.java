package dev.playhead.tasks;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Consumer;
import java.util.function.LongToIntFunction;
import scala.Tuple2;

/**
 * Sorts a task's rows, a chunk at a time, and packs them into bundles. A bundle is consecutive rows
 * of one partition, each as its key, its length and its bytes. Spark then moves and sorts a
 * hundredth as many objects.
 */
final class Bundler {
  private final int chunkBytes = TaskLimits.of(16 << 20, 2000);
  private static final int BUNDLE_BYTES = 16 << 10;

  private final LongToIntFunction partitionOf;
  private final Consumer<Tuple2<long[], byte[]>> bundles;
  private final IntArrayList starts = new IntArrayList();

  /** Numbers the first longs of the keys. */
  private final Long2IntOpenHashMap groups = new Long2IntOpenHashMap();

  private final IntArrayList groupOf = new IntArrayList();
  private ByteBuffer chunk = buffer(new byte[1 << 12]);
  private int width;

  /** Each bundle goes to the consumer under the key of its first row. */
  Bundler(LongToIntFunction partitionOf, Consumer<Tuple2<long[], byte[]>> bundles) {
    this.partitionOf = partitionOf;
    this.bundles = bundles;
  }

  static ByteBuffer buffer(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** All keys have the same length. */
  void add(long[] key, byte[] row) {
    width = key.length;
    int size = Long.BYTES * width + Integer.BYTES + row.length;
    if (chunk.position() + size > chunkBytes) {
      flush();
    }
    if (chunk.remaining() < size) {
      int needed = chunk.position() + size;
      chunk =
          buffer(new byte[Math.max(needed, Math.min(chunkBytes, 4 * needed))]).put(chunk.flip());
    }
    starts.add(chunk.position());
    int known = groups.size();
    int group = groups.getOrDefault(key[0], known);
    if (group == known) {
      groups.put(key[0], group);
    }
    groupOf.add(group);
    for (long part : key) {
      chunk.putLong(part);
    }
    chunk.putInt(row.length).put(row);
  }

  void flush() {
    int[] order = sorted();
    for (int from = 0, to = 0; from < order.length; from = to) {
      int partition = partitionOf.applyAsInt(chunk.getLong(order[from]));
      int bytes = 0;
      for (;
          to < order.length
              && bytes < BUNDLE_BYTES
              && partitionOf.applyAsInt(chunk.getLong(order[to])) == partition;
          to++) {
        bytes += size(order[to]);
      }
      ByteBuffer bundle = ByteBuffer.allocate(bytes).order(chunk.order());
      for (int i = from; i < to; i++) {
        bundle.put(chunk.array(), chunk.arrayOffset() + order[i], size(order[i]));
      }
      long[] key = new long[width];
      bundle.rewind().asLongBuffer().get(key);
      bundles.accept(new Tuple2<>(key, bundle.array()));
    }
    chunk.clear();
    starts.clear();
    groups.clear();
    groupOf.clear();
  }

  /**
   * Where the rows start, by partition and key. Within a group a log is nearly in order, which a
   * merge sort exploits.
   */
  private int[] sorted() {
    long[] firsts = groups.keySet().toLongArray();
    LongArrays.quickSort(
        firsts,
        (left, right) -> {
          int byPartition =
              Integer.compare(partitionOf.applyAsInt(left), partitionOf.applyAsInt(right));
          return byPartition != 0 ? byPartition : Long.compare(left, right);
        });
    int[] next = new int[firsts.length];
    groupOf.forEach(group -> next[group]++);
    int placed = 0;
    for (long first : firsts) {
      int group = groups.get(first);
      int rows = next[group];
      next[group] = placed;
      placed += rows;
    }
    int[] order = new int[placed];
    for (int row = 0; row < placed; row++) {
      order[next[groupOf.getInt(row)]++] = starts.getInt(row);
    }
    int[] spare = order.clone();
    int from = 0;
    for (long first : firsts) {
      int to = next[groups.get(first)];
      IntArrays.mergeSort(order, from, to, this::compare, spare);
      from = to;
    }
    return order;
  }

  private int compare(int left, int right) {
    for (int at = Long.BYTES; at < Long.BYTES * width; at += Long.BYTES) {
      int order = Long.compare(chunk.getLong(left + at), chunk.getLong(right + at));
      if (order != 0) {
        return order;
      }
    }
    return 0;
  }

  private int size(int start) {
    return Long.BYTES * width + Integer.BYTES + chunk.getInt(start + Long.BYTES * width);
  }
}
