package dev.playhead.workload;

import dev.playhead.flat.Weights;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Counts by a small key. Counters of parts add up to that of the whole. */
final class KeyCounts implements Serializable {
  private static final long serialVersionUID = 1;

  /** Lengths share a bin if they lie within about 10% of each other. */
  private static final double BINS_PER_E = 10;

  private static final int ZERO = Integer.MIN_VALUE;

  private final Int2LongOpenHashMap counts = new Int2LongOpenHashMap(4);
  private transient int @Nullable [] keys;
  private transient @Nullable Weights weights;

  void add(int key, long count) {
    counts.addTo(key, count);
  }

  void add(KeyCounts other) {
    other.forEach(this::add);
  }

  void addLength(double seconds) {
    add(seconds < 0.001 ? ZERO : (int) Math.round(StrictMath.log(seconds) * BINS_PER_E), 1);
  }

  /** Takes a key and its count. */
  interface Visitor {
    void visit(int key, long count);
  }

  void forEach(Visitor visitor) {
    counts
        .int2LongEntrySet()
        .forEach(entry -> visitor.visit(entry.getIntKey(), entry.getLongValue()));
  }

  long count(int key) {
    return counts.get(key);
  }

  long total() {
    return counts.values().longStream().sum();
  }

  boolean isEmpty() {
    return counts.isEmpty();
  }

  /**
   * The key for a uniform number from 0 up to 1, in proportion to its count. Counting is over by
   * then.
   */
  int pick(double uniform) {
    if (keys == null || weights == null) {
      keys = counts.keySet().intStream().sorted().toArray();
      weights =
          new Weights(Arrays.stream(keys).mapToDouble(key -> (double) counts.get(key)).toArray());
    }
    return keys[weights.pick(uniform)];
  }

  double pickLength(double uniform, double withinBin) {
    int bin = isEmpty() ? ZERO : pick(uniform);
    return bin == ZERO ? 0 : StrictMath.exp((bin + withinBin - 0.5) / BINS_PER_E);
  }
}
