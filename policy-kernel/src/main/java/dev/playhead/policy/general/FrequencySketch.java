package dev.playhead.policy.general;

import java.util.Arrays;

/**
 * TinyLFU's count-min sketch: four counters of four bits for each key, all on one cache line. It
 * grows by copying itself side by side, which keeps every estimate.
 */
public final class FrequencySketch {
  private static final int LINE = 8;
  private static final int MOST = 15;

  private static final int STALE = -1;

  private long[] words = new long[LINE];
  private long watched;
  private int watchedLine;
  private int watchedEstimate = STALE;

  /** Makes room for that many keys, at sixteen counters each. */
  public void fit(int keys) {
    while (words.length < Math.min(keys, 1 << 28)) {
      long[] larger = Arrays.copyOf(words, 2 * words.length);
      System.arraycopy(words, 0, larger, words.length, words.length);
      words = larger;
      watch(watched);
    }
  }

  /** The key must be well mixed. */
  public int estimate(long key) {
    int line = line(key);
    return Math.min(
        Math.min(counter(key, line, 0), counter(key, line, 1)),
        Math.min(counter(key, line, 2), counter(key, line, 3)));
  }

  /** Whether the key's estimate is above the bound, which its first counter mostly settles. */
  boolean exceeds(long key, int bound) {
    return counter(key, line(key), 0) > bound && estimate(key) > bound;
  }

  /** Picks the one key whose estimate is remembered until it may have changed. */
  void watch(long key) {
    watched = key;
    watchedLine = line(key);
    watchedEstimate = STALE;
  }

  int watchedEstimate() {
    if (watchedEstimate == STALE) {
      watchedEstimate = estimate(watched);
    }
    return watchedEstimate;
  }

  public void increment(long key) {
    int line = line(key);
    if (line == watchedLine) {
      watchedEstimate = STALE;
    }
    increment(key, line, 0);
    increment(key, line, 1);
    increment(key, line, 2);
    increment(key, line, 3);
  }

  public void halve() {
    for (int i = 0; i < words.length; i++) {
      words[i] = (words[i] >>> 1) & 0x7777_7777_7777_7777L;
    }
    watchedEstimate = STALE;
  }

  private void increment(long key, int line, int row) {
    // Without a branch: the difference is negative until the counter is full.
    words[word(key, line, row)] +=
        (long) ((counter(key, line, row) - MOST) >>> 31) << shift(key, row);
  }

  private int line(long key) {
    return (int) (key >>> 32) & (words.length - LINE);
  }

  private int counter(long key, int line, int row) {
    return (int) (words[word(key, line, row)] >>> shift(key, row)) & MOST;
  }

  private static int word(long key, int line, int row) {
    return line + 2 * row + ((int) (key >>> (8 * row)) & 1);
  }

  private static int shift(long key, int row) {
    return (int) (key >>> (8 * row)) & 0x3c;
  }
}
