package dev.playhead.tasks;

import static java.util.Objects.requireNonNull;

import dev.playhead.trace.Cancellation;
import it.unimi.dsi.fastutil.objects.ObjectHeapPriorityQueue;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Merges bundles, which come in the order of their first keys, into rows in the order of theirs. It
 * opens a bundle only when that is due, so it holds at most one of each sorted chunk.
 */
final class Unbundler<T> implements Iterator<T> {
  private final Iterator<Tuple2<long[], byte[]>> bundles;
  private final Function<Tuple2<long[], byte[]>, Bundles.Bundle<T>> opener;
  private final ObjectHeapPriorityQueue<Cursor<T>> open =
      new ObjectHeapPriorityQueue<>(Unbundler::compare);
  private @Nullable Cursor<T> waiting;

  /**
   * The one whose row was handed out last. It moves on only later, so that it can reuse the row.
   */
  private @Nullable Cursor<T> spent;

  private static final class Cursor<T> {
    final Bundles.Bundle<T> rows;
    final long[] key;
    @Nullable T row;

    Cursor(Bundles.Bundle<T> rows, long[] firstKey) {
      this.rows = rows;
      key = firstKey.clone();
      row = rows.next(key);
    }
  }

  Unbundler(Iterator<Tuple2<long[], byte[]>> bundles, Bundles<T> bundling) {
    this.bundles = bundles;
    opener = bundling.opener();
    waiting = nextBundle();
  }

  @Override
  public boolean hasNext() {
    if (spent != null) {
      spent.row = spent.rows.next(spent.key);
      if (spent.row != null) {
        open.changed();
      } else {
        open.dequeue();
      }
      spent = null;
    }
    return waiting != null || !open.isEmpty();
  }

  @Override
  public T next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    while (waiting != null && (open.isEmpty() || compare(waiting, open.first()) < 0)) {
      open.enqueue(waiting);
      waiting = nextBundle();
    }
    spent = open.first();
    return requireNonNull(spent.row);
  }

  private @Nullable Cursor<T> nextBundle() {
    Cancellation.check();
    if (!bundles.hasNext()) {
      return null;
    }
    Tuple2<long[], byte[]> bundle = bundles.next();
    return new Cursor<>(opener.apply(bundle), bundle._1());
  }

  private static int compare(Cursor<?> left, Cursor<?> right) {
    // For so few, this is quicker than Arrays.compare.
    int at = 0;
    while (at < left.key.length - 1 && left.key[at] == right.key[at]) {
      at++;
    }
    return Long.compare(left.key[at], right.key[at]);
  }
}
