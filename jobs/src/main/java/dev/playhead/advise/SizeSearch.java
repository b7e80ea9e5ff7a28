package dev.playhead.advise;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Looks for the size with the lowest score. More cache can mean more misses, so it first climbs a
 * ladder of sizes from below, and only then narrows the steps beside the best.
 */
final class SizeSearch {
  /** The score of a size that does not do. */
  static final double FAILED = Double.POSITIVE_INFINITY;

  private static final double PRECISION = 1.02;
  private static final int RUNGS_PER_ROUND = 4;

  private final List<Long> ladder;
  private final LongUnaryOperator rounding;
  private final boolean smallest;
  private final TreeMap<Long, Double> scores = new TreeMap<>();

  /**
   * The ladder doubles, from a thousandth of the footprint up to the ceiling.
   *
   * @param rounding gives the next size that can be configured
   * @param smallest the score is the size, so nothing above the first size that does is tried
   */
  SizeSearch(long footprint, long ceiling, LongUnaryOperator rounding, boolean smallest) {
    this.rounding = rounding;
    this.smallest = smallest;
    ladder =
        Stream.of(
                LongStream.of(0),
                IntStream.range(0, 10).mapToLong(rung -> footprint >> (10 - rung)),
                LongStream.iterate(
                    Math.max(1, footprint), size -> size < ceiling, size -> 2 * size),
                LongStream.of(ceiling))
            .flatMapToLong(sizes -> sizes)
            .map(rounding)
            .distinct()
            .boxed()
            .toList();
  }

  /** The sizes to try now; none when the search is over. */
  List<Long> next() {
    Long best = best().orElse(null);
    List<Long> rungs = ladder.stream().filter(size -> !scores.containsKey(size)).toList();
    if (best == null || !(smallest || rungs.isEmpty())) {
      return smallest ? rungs.stream().limit(RUNGS_PER_ROUND).toList() : rungs;
    }
    return Stream.concat(
            between(scores.lowerKey(best), best),
            between(best, smallest ? null : scores.higherKey(best)))
        .toList();
  }

  private Stream<Long> between(@Nullable Long low, @Nullable Long high) {
    if (low == null || high == null || high <= PRECISION * low) {
      return Stream.empty();
    }
    long third = Math.max(1, (high - low) / 3);
    return Stream.of(low + third, high - third)
        .map(rounding::applyAsLong)
        .filter(size -> size > low && size < high)
        .distinct();
  }

  void record(long size, double score) {
    scores.put(size, score);
  }

  /** Of equal scores, the smaller size. */
  Optional<Long> best() {
    return scores.entrySet().stream()
        .filter(tried -> tried.getValue() < FAILED)
        .reduce((one, other) -> other.getValue() < one.getValue() ? other : one)
        .map(Map.Entry::getKey);
  }
}
