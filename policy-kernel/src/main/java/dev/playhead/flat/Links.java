package dev.playhead.flat;

/**
 * Doubly linked lists of the integers below a bound, in one array. An item is on at most one of the
 * lists at a time; lists are numbered from 0 and run from oldest to newest.
 */
public final class Links {
  // An item's two links sit side by side, on one cache line. Each list is a ring with a sentinel.
  private final int[] links;
  private final int items;

  public Links(int items, int lists) {
    this.items = items;
    links = new int[2 * (items + lists)];
    for (int sentinel = items; sentinel < items + lists; sentinel++) {
      links[2 * sentinel] = sentinel;
      links[2 * sentinel + 1] = sentinel;
    }
  }

  public boolean isEmpty(int list) {
    return links[2 * (items + list) + 1] >= items;
  }

  /** The list must not be empty. */
  public int oldest(int list) {
    return links[2 * (items + list) + 1];
  }

  public void addNewest(int list, int item) {
    int sentinel = items + list;
    int previous = links[2 * sentinel];
    links[2 * item] = previous;
    links[2 * item + 1] = sentinel;
    links[2 * previous + 1] = item;
    links[2 * sentinel] = item;
  }

  public void remove(int item) {
    int previous = links[2 * item];
    int next = links[2 * item + 1];
    links[2 * previous + 1] = next;
    links[2 * next] = previous;
  }
}
