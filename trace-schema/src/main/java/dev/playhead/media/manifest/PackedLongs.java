package dev.playhead.media.manifest;

import it.unimi.dsi.fastutil.longs.LongList;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;

/**
 * Numbers that lie near a straight line, kept as their distances from it in as few bits as those
 * need. Counters and the times of even segments take none. The last number is kept apart, as a
 * video's last segment is seldom like the others.
 */
final class PackedLongs implements Serializable {
  private static final long serialVersionUID = 1;
  private static final long[] NO_WORDS = {};

  private final int size;
  private final long base;
  private final long step;
  private final long last;
  private final int bits;
  private final long[] words;

  /** There must be at least one value. */
  PackedLongs(LongList values) {
    size = values.size();
    last = values.getLong(size - 1);
    int packed = size - 1;
    step = packed < 2 ? 0 : (values.getLong(packed - 1) - values.getLong(0)) / (packed - 1);
    long lowest = values.getLong(0);
    long highest = lowest;
    for (int i = 1; i < packed; i++) {
      lowest = Math.min(lowest, values.getLong(i) - i * step);
      highest = Math.max(highest, values.getLong(i) - i * step);
    }
    base = lowest;
    bits = Long.SIZE - Long.numberOfLeadingZeros(highest - lowest);
    words = bits == 0 ? NO_WORDS : new long[(int) (((long) packed * bits + 63) / 64)];
    for (int i = 0; bits > 0 && i < packed; i++) {
      long distance = values.getLong(i) - i * step - base;
      long position = (long) i * bits;
      int word = (int) (position / 64);
      int shift = (int) (position % 64);
      words[word] |= distance << shift;
      if (shift + bits > 64) {
        words[word + 1] |= distance >>> (64 - shift);
      }
    }
  }

  int size() {
    return size;
  }

  long get(int index) {
    if (index == size - 1) {
      return last;
    }
    return base + index * step + (bits == 0 ? 0 : distance(index));
  }

  private long distance(int index) {
    long position = (long) index * bits;
    int word = (int) (position / 64);
    int shift = (int) (position % 64);
    long distance = words[word] >>> shift;
    if (shift + bits > 64) {
      distance |= words[word + 1] << (64 - shift);
    }
    return distance & (-1L >>> (64 - bits));
  }

  /** Among rising numbers, the index of the last that is at most the value, or else -1. */
  int floor(long value) {
    int low = 0;
    int high = size - 1;
    while (low <= high) {
      int middle = (low + high) >>> 1;
      if (get(middle) <= value) {
        low = middle + 1;
      } else {
        high = middle - 1;
      }
    }
    return high;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof PackedLongs that
        && size == that.size
        && base == that.base
        && step == that.step
        && last == that.last
        && bits == that.bits
        && Arrays.equals(words, that.words);
  }

  @Override
  public int hashCode() {
    return Objects.hash(size, base, step, last, Arrays.hashCode(words));
  }
}
