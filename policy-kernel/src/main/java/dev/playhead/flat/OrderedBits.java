package dev.playhead.flat;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * A set of the integers below a bound that finds a member's lower neighbour in a few steps. Each
 * level has one bit for each word of the level below that is not zero.
 */
public final class OrderedBits {
  public static final int NONE = -1;

  private final long[] leaves;
  private final long[][] levels;

  public OrderedBits(int size) {
    List<long[]> built = new ArrayList<>();
    do {
      size = (size >>> 6) + 1;
      built.add(new long[size]);
    } while (size > 1);
    levels = built.toArray(long[][]::new);
    leaves = levels[0];
  }

  public boolean contains(int index) {
    return (leaves[index >>> 6] & (1L << index)) != 0;
  }

  public void add(int index) {
    long before = leaves[index >>> 6];
    leaves[index >>> 6] = before | (1L << index);
    for (int level = 1; before == 0 && level < levels.length; level++) {
      index >>>= 6;
      before = levels[level][index >>> 6];
      levels[level][index >>> 6] = before | (1L << index);
    }
  }

  /** Replaces a member by the next integer, which is none. */
  public void advance(int index) {
    if ((index & 63) == 63) {
      add(index + 1);
      remove(index);
    } else {
      leaves[index >>> 6] ^= 3L << index;
    }
  }

  public void remove(int index) {
    long after = leaves[index >>> 6] & ~(1L << index);
    leaves[index >>> 6] = after;
    for (int level = 1; after == 0 && level < levels.length; level++) {
      index >>>= 6;
      after = levels[level][index >>> 6] & ~(1L << index);
      levels[level][index >>> 6] = after;
    }
  }

  /**
   * Removes the members above {@code after} and up to {@code last}, handing them over from the top.
   */
  public void drain(int after, int last, IntConsumer receiver) {
    for (int index = highest(after, last); index != NONE; index = highest(after, index)) {
      remove(index);
      receiver.accept(index);
    }
  }

  /** The highest member above {@code after} and no higher than {@code last}, or {@link #NONE}. */
  public int highest(int after, int last) {
    if (last <= after) {
      return NONE;
    }
    int index = last;
    int level = 0;
    long word = leaves[index >>> 6] & (-1L >>> ~index);
    while (word == 0) {
      level++;
      index = (index >>> 6) - 1;
      if (index < 0 || index < after >> (6 * level)) {
        return NONE;
      }
      word = levels[level][index >>> 6] & (-1L >>> ~index);
    }
    index = (index | 63) - Long.numberOfLeadingZeros(word);
    while (level > 0) {
      index = (index << 6 | 63) - Long.numberOfLeadingZeros(levels[--level][index]);
    }
    return index > after ? index : NONE;
  }
}
