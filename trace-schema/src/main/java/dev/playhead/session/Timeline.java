package dev.playhead.session;

import dev.playhead.objects.Sighting;
import dev.playhead.trace.Event;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Rules;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Counts the segments of renditions that share a clock, from their numbers. A gap counts as the
 * segments that would fill it.
 */
final class Timeline {

  private static final long APART_MICROS = 60 * Micros.PER_SECOND;

  private final long[] numbers;
  private final long[] indexes;

  /** When each was first requested, and when any of a higher index was. */
  private final long[] firstMicros;

  private final long[] passedMicros;

  /**
   * @param renditions the uses of each
   * @param step from one segment's number to the next; it may be a mean
   * @param base the number at position 0
   */
  Timeline(List<List<Sighting>> renditions, double step, long base, double segmentSeconds) {
    Long2LongMap first = new Long2LongOpenHashMap();
    renditions.forEach(
        uses -> uses.forEach(use -> first.mergeLong(use.number(), use.firstMicros(), Math::min)));
    numbers = first.keySet().toLongArray();
    Arrays.sort(numbers);
    firstMicros = Arrays.stream(numbers).map(first::get).toArray();
    long[] gaps =
        step == 1 ? new long[0] : renditions.stream().flatMapToLong(Timeline::gaps).toArray();
    boolean even =
        Arrays.stream(gaps)
                .filter(gap -> Math.abs(gap / step - Math.round(gap / step)) < 0.05)
                .count()
            >= 0.8 * gaps.length;
    List<LongSet> owned =
        step == 1
            ? List.of()
            : renditions.stream()
                .<LongSet>map(
                    uses -> LongOpenHashSet.toSet(uses.stream().mapToLong(Sighting::number)))
                .toList();
    indexes = new long[numbers.length];
    for (int i = 0, together = 0; i < numbers.length; i++) {
      double steps = (numbers[i] - (i > 0 ? numbers[i - 1] : base)) / step;
      // A leap of more than a month is a clock's, or that of a stream which has been renumbered.
      long distance =
          steps * segmentSeconds > Event.LONGEST_SECONDS
              ? 0
              : i > 0 && !even && steps <= 2.5 ? 1 : Math.round(steps);
      // Renditions may cut at slightly different times.
      boolean same = i > 0 && steps < 0.25 && !shareRendition(owned, together, i);
      indexes[i] = i == 0 ? distance : indexes[i - 1] + (same ? 0 : Math.max(1, distance));
      together = same ? together : i;
    }
    passedMicros = new long[numbers.length];
    for (int i = numbers.length - 1; i >= 0; i--) {
      passedMicros[i] =
          i + 1 == numbers.length
              ? Long.MAX_VALUE
              : Math.min(
                  passedMicros[i + 1],
                  indexes[i + 1] > indexes[i] ? firstMicros[i + 1] : Long.MAX_VALUE);
    }
  }

  /**
   * For the ranges of one file. One that starts where another ends comes next, whatever its size.
   */
  static Timeline ofRanges(List<Sighting> uses, double meanBytes) {
    Timeline timeline = new Timeline(List.of(uses), meanBytes, 0, 0);
    Map<Long, Long> sizes =
        uses.stream().collect(Collectors.toMap(Sighting::number, Sighting::bytes, Math::max));
    for (int i = 1; i < timeline.numbers.length; i++) {
      long gap =
          timeline.numbers[i]
              - timeline.numbers[i - 1]
              - sizes.getOrDefault(timeline.numbers[i - 1], 0L);
      timeline.indexes[i] =
          timeline.indexes[i - 1] + 1 + (gap <= 0 ? 0 : Math.max(1, Math.round(gap / meanBytes)));
    }
    return timeline;
  }

  /**
   * The step of renditions that share a clock. {@code logged} is that of its layout, or 0 where
   * that is unknown.
   */
  static long step(List<List<Sighting>> renditions, long logged) {
    long[] gaps =
        logged == 1
            ? new long[0]
            : renditions.stream().flatMapToLong(Timeline::gaps).sorted().toArray();
    boolean isMeasured =
        logged == 0 ? gaps.length > 0 && gaps[0] >= Rules.LEAST_TICKS : gaps.length >= 5;
    long median = isMeasured ? gaps[(gaps.length - 1) / 2] : Math.max(1, logged);
    // Audio, or another title, may have a clock of its own.
    return logged > 0 && Math.abs(Math.log((double) median / logged)) < 0.3 ? logged : median;
  }

  int place(long number) {
    // Mostly no number is missing.
    long guess = numbers.length == 0 ? -1 : number - numbers[0];
    return guess >= 0 && guess < numbers.length && numbers[(int) guess] == number
        ? (int) guess
        : Arrays.binarySearch(numbers, number);
  }

  long index(int place) {
    return indexes[place];
  }

  /**
   * Whether by that time someone else had got as far, and nobody further. Only the past counts, so
   * that appends change none of it.
   */
  boolean seemsLast(int place, long timeMicros) {
    return firstMicros[place] < timeMicros - APART_MICROS && passedMicros[place] > timeMicros;
  }

  private static LongStream gaps(List<Sighting> uses) {
    long[] sorted = uses.stream().mapToLong(Sighting::number).sorted().toArray();
    return IntStream.range(1, sorted.length)
        .mapToLong(i -> sorted[i] - sorted[i - 1])
        .filter(gap -> gap > 0);
  }

  private boolean shareRendition(List<LongSet> owned, int from, int place) {
    return owned.stream()
        .anyMatch(
            ofRendition ->
                ofRendition.contains(numbers[place])
                    && IntStream.range(from, place)
                        .anyMatch(earlier -> ofRendition.contains(numbers[earlier])));
  }
}
