package dev.playhead.objects;

import dev.playhead.trace.Digests;
import dev.playhead.trace.Varints;
import it.unimi.dsi.fastutil.bytes.ByteArrays;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A set of {@link Sighting}s in one array. Sets add up in any order. For one thread. */
public final class Sightings implements Serializable {
  private static final long serialVersionUID = 1;

  // A row has the cells that tell it from others, and then those that add up.
  private static final int KEY = 0;
  private static final int OFFSET = 1;
  private static final int BYTES = 2;
  private static final int NUMBER = 3;
  private static final int VARIANT = 4;
  private static final int PERIOD = 5;
  private static final int FIRST = 6;
  private static final int LAST = 7;
  private static final int ALL = 8;
  private static final int ANY = 9;
  private static final int REQUESTS = 10;
  private static final int WIDTH = 11;

  private transient long[] cells = new long[WIDTH];
  private int size;

  /** A hash table of the rows, counted from 1. Most sets that are read from a file need none. */
  private transient int @Nullable [] slots;

  /** Sightings of different periods stay apart. */
  public void add(Sighting seen, long period) {
    int at = spare();
    long[] target = cells;
    target[at + KEY] = seen.key();
    target[at + OFFSET] = seen.offset();
    target[at + BYTES] = seen.bytes();
    target[at + NUMBER] = seen.number();
    target[at + VARIANT] = seen.variant();
    target[at + PERIOD] = period;
    target[at + FIRST] = seen.firstMicros();
    target[at + LAST] = seen.lastMicros();
    target[at + ALL] = seen.all();
    target[at + ANY] = seen.any();
    target[at + REQUESTS] = seen.requests();
    take(at);
  }

  public void add(Sightings other) {
    for (int row = 0; row < other.size; row++) {
      take(copy(other, row));
    }
  }

  public int size() {
    return size;
  }

  public Sighting get(int row) {
    int at = row * WIDTH;
    return new Sighting(
        cells[at + KEY],
        cells[at + OFFSET],
        cells[at + BYTES],
        cells[at + NUMBER],
        cells[at + VARIANT],
        cells[at + FIRST],
        cells[at + LAST],
        cells[at + ALL],
        cells[at + ANY],
        cells[at + REQUESTS]);
  }

  public List<Sighting> list() {
    List<Sighting> all = new ArrayList<>(size);
    for (int row = 0; row < size; row++) {
      all.add(get(row));
    }
    return all;
  }

  /** Divides them into that many sets, each with whole {@linkplain ObjectKeys#series series}. */
  public List<Sightings> divide(int parts) {
    List<Sightings> sets = Stream.generate(Sightings::new).limit(parts).toList();
    for (int row = 0; row < size; row++) {
      Sightings set = sets.get(Math.floorMod(ObjectKeys.series(cells[row * WIDTH + KEY]), parts));
      set.copy(this, row);
      set.size++;
    }
    return sets;
  }

  /** Where the next row would go. */
  private int spare() {
    cells = LongArrays.grow(cells, (size + 1) * WIDTH);
    return size * WIDTH;
  }

  private int copy(Sightings other, int row) {
    int at = spare();
    System.arraycopy(other.cells, row * WIDTH, cells, at, WIDTH);
    return at;
  }

  /** Adds the spare row to its like, or else keeps it. */
  private void take(int at) {
    if (slots == null || 2 * size >= slots.length) {
      slots = new int[8 * Integer.highestOneBit(size + 1)];
      for (int row = 0; row < size; row++) {
        slots[slot(slots, row * WIDTH)] = row + 1;
      }
    }
    int slot = slot(slots, at);
    if (slots[slot] == 0) {
      slots[slot] = ++size;
      return;
    }
    int like = (slots[slot] - 1) * WIDTH;
    cells[like + FIRST] = Math.min(cells[like + FIRST], cells[at + FIRST]);
    cells[like + LAST] = Math.max(cells[like + LAST], cells[at + LAST]);
    cells[like + ALL] &= cells[at + ALL];
    cells[like + ANY] |= cells[at + ANY];
    cells[like + REQUESTS] += cells[at + REQUESTS];
  }

  /** That of the row's like, or else a free one. */
  private int slot(int[] table, int at) {
    long hash = 0;
    for (int cell = 0; cell < FIRST; cell++) {
      hash = 0x9e3779b97f4a7c15L * hash + cells[at + cell];
    }
    int slot = (int) Digests.mix(hash) & (table.length - 1);
    while (table[slot] != 0 && !areAlike((table[slot] - 1) * WIDTH, at)) {
      slot = (slot + 1) & (table.length - 1);
    }
    return slot;
  }

  private boolean areAlike(int one, int other) {
    long differences = 0;
    for (int cell = 0; cell < FIRST; cell++) {
      differences |= cells[one + cell] ^ cells[other + cell];
    }
    return differences == 0;
  }

  /** Each cell is written as its step from the one above, which takes a quarter of the bytes. */
  private void writeObject(ObjectOutputStream out) throws IOException {
    byte[] bytes = new byte[Varints.LONGEST * WIDTH];
    int length = 0;
    for (int at = 0; at < size * WIDTH; at++) {
      bytes = ByteArrays.grow(bytes, length + Varints.LONGEST);
      length = Varints.write(cells[at] - (at < WIDTH ? 0 : cells[at - WIDTH]), bytes, length);
    }
    out.defaultWriteObject();
    out.writeObject(Arrays.copyOf(bytes, length));
  }

  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    Varints steps = new Varints((byte[]) in.readObject(), 0);
    cells = new long[size * WIDTH];
    for (int at = 0; at < cells.length; at++) {
      cells[at] = steps.next() + (at < WIDTH ? 0 : cells[at - WIDTH]);
    }
  }
}
