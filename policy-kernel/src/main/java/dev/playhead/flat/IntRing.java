package dev.playhead.flat;

import java.util.function.IntPredicate;

/** A queue of integers that only grows. fastutil's shrinks as it drains, which would allocate. */
public final class IntRing {
  private int[] items = new int[64];
  private int head;
  private int tail;

  public boolean isEmpty() {
    return head == tail;
  }

  public void add(int item) {
    if (tail - head == items.length) {
      grow();
    }
    items[tail++ & (items.length - 1)] = item;
  }

  /** The item that is next to be removed. */
  public int first() {
    return items[head & (items.length - 1)];
  }

  public int remove() {
    return items[head++ & (items.length - 1)];
  }

  /** Removes the items that pass the test, and keeps the order of the others. */
  public void removeIf(IntPredicate test) {
    for (int left = tail - head; left > 0; left--) {
      int item = remove();
      if (!test.test(item)) {
        add(item);
      }
    }
  }

  private void grow() {
    int[] larger = new int[2 * items.length];
    for (int i = head; i != tail; i++) {
      larger[i & (larger.length - 1)] = items[i & (items.length - 1)];
    }
    items = larger;
  }
}
