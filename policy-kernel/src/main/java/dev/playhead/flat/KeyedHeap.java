package dev.playhead.flat;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;

/**
 * A max-heap of small integers whose keys can change. Among equal keys the larger tie-breaker comes
 * first. Keys sit in heap order, so a sift reads neighbouring memory only.
 */
public final class KeyedHeap {
  private static final int FAN = 4;

  private int[] items = new int[16];
  private double[] keys = new double[16];
  private long[] ties = new long[16];

  /** An item's place plus one, or zero. */
  private int[] places = new int[16];

  private int size;

  public int size() {
    return size;
  }

  public boolean isEmpty() {
    return size == 0;
  }

  public boolean contains(int item) {
    return item < places.length && places[item] != 0;
  }

  public int top() {
    return items[0];
  }

  public double topKey() {
    return keys[0];
  }

  public long topTie() {
    return ties[0];
  }

  /** The item at a place from 0 to {@link #size()}, in no useful order. */
  public int at(int place) {
    return items[place];
  }

  /** Whether an item with this key would be the top. */
  public boolean wouldLead(double key, long tie) {
    return size == 0 || precedes(key, tie, 0);
  }

  /** Adds the item, or changes its key. */
  public void put(int item, double key, long tie) {
    settle(contains(item) ? places[item] - 1 : append(item), item, key, tie);
  }

  /** Removes the item if it is there. */
  public void remove(int item) {
    if (contains(item)) {
      int place = places[item] - 1;
      places[item] = 0;
      if (place != --size) {
        settle(place, items[size], keys[size], ties[size]);
      }
    }
  }

  private int append(int item) {
    places = IntArrays.grow(places, item + 1);
    if (size == items.length) {
      items = Arrays.copyOf(items, 2 * size);
      keys = Arrays.copyOf(keys, 2 * size);
      ties = Arrays.copyOf(ties, 2 * size);
    }
    return size++;
  }

  private void settle(int start, int item, double key, long tie) {
    int place = start;
    while (place > 0 && precedes(key, tie, (place - 1) / FAN)) {
      place = pull((place - 1) / FAN, place);
    }
    while (place >= start && FAN * place + 1 < size) {
      int child = leadingChild(place);
      if (precedes(key, tie, child)) {
        break;
      }
      place = pull(child, place);
    }
    write(place, item, key, tie);
  }

  private int leadingChild(int place) {
    int best = FAN * place + 1;
    for (int child = best + 1, end = Math.min(best + FAN, size); child < end; child++) {
      if (precedes(keys[child], ties[child], best)) {
        best = child;
      }
    }
    return best;
  }

  private boolean precedes(double key, long tie, int place) {
    return key > keys[place] || (key == keys[place] && tie > ties[place]);
  }

  private int pull(int from, int to) {
    write(to, items[from], keys[from], ties[from]);
    return from;
  }

  private void write(int place, int item, double key, long tie) {
    items[place] = item;
    keys[place] = key;
    ties[place] = tie;
    places[item] = place + 1;
  }
}
