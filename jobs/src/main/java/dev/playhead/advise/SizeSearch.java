package dev.playhead.advise;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.LongUnaryOperator;
import java.util.stream.DoubleStream;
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

  /** Sizes that differ by less than this share are not told apart. */
  static final double STEP = 0.02;

  private static final double PRECISION = 1 + STEP;
  private static final int RUNGS_PER_ROUND = 4;

  /** Aiming is given up after this many sizes, since the curve is then far from straight. */
  private static final int MOST_AIMED = 8;

  /** An aim goes at most this factor beyond what was tried. */
  private static final double REACH = 4;

  /** Around a guess the rungs lie this many steps of the precision away, in the order of trying. */
  private static final int[] DISTANCES = {1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024};

  private final List<Long> ladder;
  private final long ceiling;
  private final OptionalLong guess;
  private final LongUnaryOperator rounding;
  private final boolean smallest;
  private final TreeMap<Long, Double> scores = new TreeMap<>();

  /** By how much the target's measure lay above its limit, where that is known. */
  private final Map<Long, Double> excesses = new HashMap<>();

  /**
   * The ladder doubles, from a thousandth of the footprint up to the ceiling.
   *
   * @param rounding gives the next size that can be configured
   * @param smallest the score is the size, so nothing above the first size that does is tried
   * @param guess what a sample has given, so that only the sizes around it need be tried
   */
  SizeSearch(
      long footprint,
      long ceiling,
      LongUnaryOperator rounding,
      boolean smallest,
      OptionalLong guess) {
    this.ceiling = ceiling;
    this.guess = guess;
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
    List<Long> aimed = guess.isPresent() && smallest ? aimed(best) : List.of();
    List<Long> near = guess.isEmpty() || !aimed.isEmpty() ? aimed : aroundGuess(best);
    if (!near.isEmpty()) {
      return near;
    }
    List<Long> rungs = ladder.stream().filter(size -> !scores.containsKey(size)).toList();
    if (best == null || !(smallest || guess.isPresent() || rungs.isEmpty())) {
      return smallest ? rungs.stream().limit(RUNGS_PER_ROUND).toList() : rungs;
    }
    return Stream.concat(
            between(scores.lowerKey(best), best),
            between(best, smallest ? null : scores.higherKey(best)))
        .toList();
  }

  /**
   * Goes outward in growing steps, until the best size has a worse one on each side that matters.
   */
  private List<Long> aroundGuess(@Nullable Long best) {
    if (scores.isEmpty()) {
      return Stream.concat(Stream.of(guess.getAsLong()), untried(-1).limit(1)).toList();
    }
    if (best == null || (!smallest && scores.higherKey(best) == null)) {
      return untried(1).limit(2).toList();
    }
    return scores.lowerKey(best) == null ? untried(-1).limit(2).toList() : List.of();
  }

  /**
   * Draws a line through the two results that are nearest to the limit, over the logarithm of the
   * size. It asks for the size at which that meets the limit, or for one on each side if it is
   * near.
   */
  private List<Long> aimed(@Nullable Long best) {
    if (scores.size() < 2 || scores.size() >= MOST_AIMED) {
      return List.of();
    }
    Long failed = best == null ? scores.lastKey() : scores.lowerKey(best);
    long low =
        failed == null
            ? scores.firstKey()
            : best != null ? failed : requireNonNull(scores.lowerKey(failed));
    long high = requireNonNull(scores.higherKey(low));
    double atLow = excesses.getOrDefault(low, Double.NaN);
    double fall = atLow - excesses.getOrDefault(high, Double.NaN);
    if (low == 0 || !(fall > 0) || (failed != null && best != null && high <= PRECISION * low)) {
      return List.of();
    }
    double aim =
        Math.max(
            low / REACH,
            Math.min(high * REACH, low * StrictMath.pow((double) high / low, atLow / fall)));
    boolean isNear = Math.min(Math.abs(aim - low), Math.abs(aim - high)) < 0.1 * aim;
    double aside = StrictMath.pow(PRECISION, 0.45);
    return (isNear ? DoubleStream.of(aim / aside, aim * aside) : DoubleStream.of(aim))
        .mapToLong(size -> rounding.applyAsLong(Math.min(ceiling, (long) size)))
        .filter(size -> (failed == null || size > failed) && (best == null || size < best))
        .distinct()
        .boxed()
        .toList();
  }

  private Stream<Long> untried(int direction) {
    return Arrays.stream(DISTANCES)
        .mapToLong(
            steps ->
                (long)
                    Math.min(
                        (double) ceiling,
                        guess.getAsLong() * StrictMath.pow(PRECISION, direction * steps)))
        .map(rounding)
        .filter(size -> size != guess.getAsLong() && !scores.containsKey(size))
        .distinct()
        .boxed();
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

  /** With how far the target's measure lay above its limit, by which the next sizes are aimed. */
  void record(long size, double score, double excess) {
    record(size, score);
    excesses.put(size, excess);
  }

  /** Of equal scores, the smaller size. */
  Optional<Long> best() {
    return scores.entrySet().stream()
        .filter(tried -> tried.getValue() < FAILED)
        .reduce((one, other) -> other.getValue() < one.getValue() ? other : one)
        .map(Map.Entry::getKey);
  }
}
