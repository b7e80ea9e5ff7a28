package dev.playhead.flat;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * A doubly linked list of objects that carry their own links, from oldest to newest. An object is
 * on one chain at most.
 */
public final class Chain<T extends Chain.Link<T>> {
  private @Nullable T oldest;
  private @Nullable T newest;
  private int size;

  /** What a member extends. */
  public static class Link<T> {
    @Nullable T older;
    @Nullable T newer;
  }

  public int size() {
    return size;
  }

  public @Nullable T oldest() {
    return oldest;
  }

  public @Nullable T newest() {
    return newest;
  }

  public void addNewest(T item) {
    item.older = newest;
    item.newer = null;
    if (newest == null) {
      oldest = item;
    } else {
      newest.newer = item;
    }
    newest = item;
    size++;
  }

  /** Makes the oldest, which must exist, the newest, and returns it. */
  public T rotate() {
    T item = requireNonNull(oldest);
    remove(item);
    addNewest(item);
    return item;
  }

  /** The item must be on this chain. */
  public void remove(T item) {
    if (item.older == null) {
      oldest = item.newer;
    } else {
      item.older.newer = item.newer;
    }
    if (item.newer == null) {
      newest = item.older;
    } else {
      item.newer.older = item.older;
    }
    item.older = null;
    item.newer = null;
    size--;
  }
}
