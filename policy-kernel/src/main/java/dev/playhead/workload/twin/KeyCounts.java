package dev.playhead.workload.twin;

import dev.playhead.flat.Weights;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntList;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Counts by a small key. Counters of parts add up to that of the whole. */
final class KeyCounts implements Serializable {
  private static final long serialVersionUID = 1;

  /** Lengths share a bin if they lie within about 10% of each other. */
  private static final double BINS_PER_E = 10;

  private static final int ZERO = Integer.MIN_VALUE;

  private final Int2LongOpenHashMap counts = new Int2LongOpenHashMap(4);
  private transient @Nullable Drawn drawn;

  /** Immutable, since an executor's tasks share it. */
  private record Drawn(IntList keys, Weights weights) {}

  void add(int key, long count) {
    counts.addTo(key, count);
  }

  void add(KeyCounts other) {
    other.forEach(this::add);
  }

  void addLength(double seconds) {
    add(bin(seconds), 1);
  }

  static int bin(double length) {
    return length < 0.001 ? ZERO : (int) Math.round(StrictMath.log(length) * BINS_PER_E);
  }

  static double length(int bin, double withinBin) {
    return bin == ZERO ? 0 : StrictMath.exp((bin + withinBin - 0.5) / BINS_PER_E);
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
    Drawn prepared = drawn;
    if (prepared == null) {
      int[] keys = keys();
      prepared =
          new Drawn(
              IntList.of(keys),
              new Weights(
                  Arrays.stream(keys).mapToDouble(key -> (double) counts.get(key)).toArray()));
      drawn = prepared;
    }
    return prepared.keys().getInt(prepared.weights().pick(uniform));
  }

  int[] keys() {
    return counts.keySet().intStream().sorted().toArray();
  }

  double pickLength(double uniform, double withinBin) {
    return length(isEmpty() ? ZERO : pick(uniform), withinBin);
  }

  double pickLength(SplittableRandom random) {
    return pickLength(random.nextDouble(), random.nextDouble());
  }

  static KeyCounts[] array(int count) {
    return Stream.generate(KeyCounts::new).limit(count).toArray(KeyCounts[]::new);
  }

  static void add(KeyCounts[] sums, KeyCounts[] parts) {
    for (int i = 0; i < sums.length; i++) {
      sums[i].add(parts[i]);
    }
  }

  static KeyCounts in(Map<Integer, KeyCounts> counts, int context) {
    return counts.computeIfAbsent(context, unused -> new KeyCounts());
  }

  static void add(Map<Integer, KeyCounts> sums, Map<Integer, KeyCounts> parts) {
    parts.forEach((context, part) -> in(sums, context).add(part));
  }
}
