package dev.playhead.table;

import java.util.Arrays;
import org.apache.parquet.bytes.BytesInput;

/** Numbers in order, as runs of equal ones. Sorted rows repeat most of their cells. */
final class EqualRuns {
  private long[] values = new long[16];
  private int[] lengths = new int[16];
  private int size;

  void add(long value) {
    if (size > 0 && values[size - 1] == value) {
      lengths[size - 1]++;
    } else {
      add(value, 1);
    }
  }

  void add(long value, int length) {
    if (size == values.length) {
      values = Arrays.copyOf(values, 2 * size);
      lengths = Arrays.copyOf(lengths, 2 * size);
    }
    values[size] = value;
    lengths[size++] = length;
  }

  /** How many runs there are. */
  int size() {
    return size;
  }

  /** How many numbers they hold. */
  int count() {
    int count = 0;
    for (int run = 0; run < size; run++) {
      count += lengths[run];
    }
    return count;
  }

  long value(int run) {
    return values[run];
  }

  int length(int run) {
    return lengths[run];
  }

  void clear() {
    size = 0;
  }

  /** Parquet's run-length encoding of numbers that are that many bits wide. */
  BytesInput encode(int bits) {
    byte[] out = new byte[(5 + Integer.BYTES) * size];
    int at = 0;
    for (int run = 0; run < size; run++) {
      int header = lengths[run] << 1;
      for (; header > 0x7f; header >>>= 7) {
        out[at++] = (byte) (header | 0x80);
      }
      out[at++] = (byte) header;
      for (int bit = 0; bit < bits; bit += Byte.SIZE) {
        out[at++] = (byte) (values[run] >>> bit);
      }
    }
    return BytesInput.from(out, 0, at);
  }
}
