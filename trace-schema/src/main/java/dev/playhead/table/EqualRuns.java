package dev.playhead.table;

import java.util.Arrays;
import org.apache.parquet.bytes.BytesInput;

/** Numbers in order, as runs of equal ones. Sorted rows repeat most of their cells. */
final class EqualRuns {
  private long[] values = new long[16];

  /** How many numbers come before each run. */
  private int[] starts = new int[16];

  private int size;
  private int count;
  private long last;

  void add(long value) {
    extend(value, 1);
  }

  /** Goes on with the last run if that has the value. */
  void extend(long value, int length) {
    if (value != last || size == 0) {
      start(value);
    }
    count += length;
  }

  void add(long value, int length) {
    if (length > 0) {
      start(value);
      count += length;
    }
  }

  /** How many runs there are. */
  int size() {
    return size;
  }

  /** How many numbers they hold. */
  int count() {
    return count;
  }

  long value(int run) {
    return values[run];
  }

  int length(int run) {
    return (run + 1 == size ? count : starts[run + 1]) - starts[run];
  }

  /** The lowest and the highest. */
  long[] bounds() {
    long lowest = Long.MAX_VALUE;
    long highest = Long.MIN_VALUE;
    for (int run = 0; run < size; run++) {
      lowest = Math.min(lowest, values[run]);
      highest = Math.max(highest, values[run]);
    }
    return new long[] {lowest, highest};
  }

  void clear() {
    size = 0;
    count = 0;
  }

  /** Parquet's run-length encoding of numbers that are that many bits wide. */
  BytesInput encode(int bits) {
    byte[] out = new byte[(5 + Integer.BYTES) * size];
    int at = 0;
    for (int run = 0; run < size; run++) {
      int header = length(run) << 1;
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

  private void start(long value) {
    if (size == values.length) {
      values = Arrays.copyOf(values, 2 * size);
      starts = Arrays.copyOf(starts, 2 * size);
    }
    last = value;
    values[size] = value;
    starts[size++] = count;
  }
}
