package dev.playhead.media.audit;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The rows of numbers with the lowest keys: a sample that is the same in whatever order they come.
 */
final class LowestRows {
  static final long[] NONE = {};

  private final int width;
  private final int most;

  LowestRows(int width, int most) {
    this.width = width;
    this.most = most;
  }

  /** Each array has rows in order. It may return either as it is. */
  long[] merge(long[] some, long[] others) {
    if (some.length == 0 || others.length == 0) {
      return some.length == 0 ? others : some;
    }
    if (some.length == most * width && compare(some, some.length - width, others, 0) <= 0) {
      return some;
    }
    long[] all = new long[Math.min(most * width, some.length + others.length)];
    for (int at = 0, left = 0, right = 0; at < all.length; at += width) {
      boolean takesLeft =
          right == others.length || (left < some.length && compare(some, left, others, right) <= 0);
      System.arraycopy(takesLeft ? some : others, takesLeft ? left : right, all, at, width);
      left += takesLeft ? width : 0;
      right += takesLeft ? 0 : width;
    }
    return all;
  }

  Stream<long[]> rows(long[] cells) {
    return IntStream.range(0, cells.length / width)
        .mapToObj(row -> Arrays.copyOfRange(cells, row * width, (row + 1) * width));
  }

  private int compare(long[] some, int at, long[] others, int otherAt) {
    return Arrays.compare(some, at, at + width, others, otherAt, otherAt + width);
  }
}
