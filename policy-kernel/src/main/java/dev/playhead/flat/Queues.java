package dev.playhead.flat;

/**
 * Queues of the integers below a bound, from which any member can leave. An item is on at most one
 * of the queues at a time, and there are at most seven.
 *
 * <p>A queue is a ring that is appended to, where a leaver's place is blanked, and that is packed
 * when it runs out. An operation so touches memory at random once, where a linked list follows
 * three pointers, and taking the oldest only reads on.
 */
public final class Queues {
  public static final int NONE = -1;

  private static final int QUEUE_BITS = 3;
  private static final int QUEUE_MASK = (1 << QUEUE_BITS) - 1;
  private static final int LONGEST = 1 << (Integer.SIZE - QUEUE_BITS);

  /** For each item its place, above the number of its queue; zero if it is on none. */
  private final int[] places;

  private int count;

  public Queues(int items) {
    places = new int[items];
  }

  public boolean contains(int item) {
    return places[item] != 0;
  }

  /** One of the queues. */
  public static class Queue {
    private final int[] places;
    private final int number;
    private int[] items = new int[64];
    private int head;
    private int tail;

    /** Adds a queue to the family. */
    public Queue(Queues family) {
      places = family.places;
      number = ++family.count;
    }

    public final boolean contains(int item) {
      return (places[item] & QUEUE_MASK) == number;
    }

    public final void add(int item) {
      if (tail - head == items.length) {
        pack();
      }
      int[] ring = items;
      int at = tail++ & (ring.length - 1);
      ring[at] = item;
      places[item] = at << QUEUE_BITS | number;
    }

    /** The item must be on this queue. */
    public final void remove(int item) {
      items[places[item] >>> QUEUE_BITS] = NONE;
      places[item] = 0;
    }

    /** The oldest item, or {@link #NONE}. */
    public final int oldest() {
      for (int[] ring = items; head != tail; head++) {
        int item = ring[head & (ring.length - 1)];
        if (item != NONE) {
          return item;
        }
      }
      return NONE;
    }

    /**
     * Removes the oldest item, of a queue that is not empty. The item counts as a member until it
     * is added to a queue or {@link #forget forgotten}, which saves a random access where nobody
     * asks.
     */
    public final int takeOldest() {
      int[] ring = items;
      int item;
      do {
        item = ring[head++ & (ring.length - 1)];
      } while (item == NONE);
      return item;
    }

    /** As {@link #takeOldest}, from the other end. */
    public final int takeNewest() {
      int item;
      do {
        item = items[--tail & (items.length - 1)];
      } while (item == NONE);
      return item;
    }

    public final void forget(int taken) {
      places[taken] = 0;
    }

    private void pack() {
      int[] old = items;
      int size = 0;
      for (int item : old) {
        size += item == NONE ? 0 : 1;
      }
      if (size == LONGEST) {
        throw new IllegalStateException("A queue holds at most " + LONGEST + " blocks");
      }
      // Packing moves every member, so the ring has room for several times as many.
      if (old.length < LONGEST && size > old.length / (old.length < places.length ? 4 : 2)) {
        items = new int[2 * old.length];
      }
      int end = tail;
      tail = head;
      for (int at = head; at != end; at++) {
        int item = old[at & (old.length - 1)];
        if (item != NONE) {
          int place = tail++ & (items.length - 1);
          items[place] = item;
          places[item] = place << QUEUE_BITS | number;
        }
      }
    }
  }
}
