package dev.playhead.workload.twin;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;

/**
 * A range of keys within which nothing tells the counts from chance. Drawing from the raw counts
 * would repeat their accidents: ten times the audience would come in tens, and hit the cache far
 * too often.
 */
record Plateau(int from, int until, long count) implements Serializable {
  /** What a further plateau must add to the log-likelihood. Chance does that about once in 70. */
  private static final double PRICE = 3;

  private record Cover(List<Plateau> plateaus, double score) {}

  /**
   * The likeliest of the covers that halve ranges, without its empty plateaus.
   *
   * @param before the weight that is expected below a key, for keys from 0 up to {@code size}
   */
  static List<Plateau> of(KeyCounts counts, int size, IntToDoubleFunction before) {
    return cover(counts, counts.keys(), 0, size, before).plateaus();
  }

  private static Cover cover(
      KeyCounts counts, int[] keys, int from, int until, IntToDoubleFunction before) {
    if (keys.length == 0) {
      return new Cover(List.of(), -PRICE);
    }
    long count = Arrays.stream(keys).mapToLong(counts::count).sum();
    Cover whole =
        new Cover(
            List.of(new Plateau(from, until, count)),
            count
                    * StrictMath.log(
                        count / (before.applyAsDouble(until) - before.applyAsDouble(from)))
                - PRICE);
    if (until - from <= 1) {
      return whole;
    }
    int middle = (from + until) >>> 1;
    Cover low =
        cover(
            counts,
            Arrays.stream(keys).filter(key -> key < middle).toArray(),
            from,
            middle,
            before);
    Cover high =
        cover(
            counts,
            Arrays.stream(keys).filter(key -> key >= middle).toArray(),
            middle,
            until,
            before);
    return low.score() + high.score() <= whole.score()
        ? whole
        : new Cover(
            Stream.concat(low.plateaus().stream(), high.plateaus().stream()).toList(),
            low.score() + high.score());
  }
}
