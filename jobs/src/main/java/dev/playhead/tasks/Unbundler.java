package dev.playhead.tasks;

import dev.playhead.table.RowCodec;
import dev.playhead.trace.Cancellation;
import it.unimi.dsi.fastutil.objects.ObjectHeapPriorityQueue;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Merges the bundles of a {@link Bundler}, which come in the order of their first keys, into rows
 * in the order of theirs. It opens a bundle only when that is due, so it holds at most one of each
 * chunk.
 */
final class Unbundler<T extends Record> implements Iterator<T> {
  private final Iterator<Tuple2<long[], byte[]>> bundles;
  private final RowCodec<T> codec;
  private final ObjectHeapPriorityQueue<Cursor> open =
      new ObjectHeapPriorityQueue<>(Unbundler::compare);
  private @Nullable Cursor waiting;

  private static final class Cursor {
    final byte[] bytes;
    final ByteBuffer rows;
    final long[] key;
    int start;

    Cursor(Tuple2<long[], byte[]> bundle) {
      bytes = bundle._2();
      rows = Bundler.buffer(bytes);
      key = new long[bundle._1().length];
      advance();
    }

    void advance() {
      for (int i = 0; i < key.length; i++) {
        key[i] = rows.getLong();
      }
      int length = rows.getInt();
      start = rows.position();
      rows.position(start + length);
    }
  }

  Unbundler(Iterator<Tuple2<long[], byte[]>> bundles, RowCodec<T> codec) {
    this.bundles = bundles;
    this.codec = codec;
    waiting = nextBundle();
  }

  @Override
  public boolean hasNext() {
    return waiting != null || !open.isEmpty();
  }

  @Override
  public T next() {
    while (waiting != null && (open.isEmpty() || compare(waiting, open.first()) < 0)) {
      open.enqueue(waiting);
      waiting = nextBundle();
    }
    Cursor cursor = open.first();
    T row = codec.decode(cursor.bytes, cursor.start);
    if (cursor.rows.hasRemaining()) {
      cursor.advance();
      open.changed();
    } else {
      open.dequeue();
    }
    return row;
  }

  private @Nullable Cursor nextBundle() {
    Cancellation.check();
    return bundles.hasNext() ? new Cursor(bundles.next()) : null;
  }

  private static int compare(Cursor left, Cursor right) {
    return Arrays.compare(left.key, right.key);
  }
}
