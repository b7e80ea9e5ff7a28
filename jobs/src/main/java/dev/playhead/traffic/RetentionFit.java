package dev.playhead.traffic;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/**
 * Finds a {@link Retention}. A limit of time shows as a gap beyond which nothing hits, by day and
 * by night. A limit of room shows as such a churn. So the daily rhythm alone is no change.
 */
final class RetentionFit {
  /** One explanation is clearly better than another if it has under this share of the errors. */
  private static final double CLEARLY = 0.7;

  /**
   * A limit of time is sharp. Lack of room makes one too, but with more errors than this share of
   * the misses.
   */
  private static final double SHARP = 0.03;

  /**
   * Two limits always fit a little better than one. The second has to explain this share of the
   * misses, or of the hits.
   */
  private static final double SECOND_LIMIT = 0.1;

  private static final int LEAST_REPEATS = 100;

  /** A change explains this many requests, and this share of them, in this many steps. */
  private static final int LEAST_GAIN = 30;

  private static final double LEAST_GAIN_SHARE = 0.02;
  private static final int LEAST_STEPS = 6;

  /** So a log has at most seven changes. */
  private static final int DEEPEST = 3;

  private record Split(int step, boolean byEarlier, long errors) {}

  private RetentionFit() {}

  static Retention of(List<Repeats> cells) {
    return of(cells, DEEPEST);
  }

  private static Retention of(List<Repeats> cells, int depth) {
    RepeatCounts all = RepeatCounts.of(cells);
    RepeatCounts.Limits whole = all.best();
    double leastGain = Math.max(LEAST_GAIN, LEAST_GAIN_SHARE * all.total());
    if (depth == 0 || whole.errors() < leastGain) {
      return steady(all);
    }
    Split now = bestSplit(cells, false);
    Split earlier = bestSplit(cells, true);
    Split split = earlier.errors < now.errors ? earlier : now;
    long gain = whole.errors() - split.errors;
    if (gain < leastGain || 3 * gain < whole.errors() || !isFarOff(cells, whole, gain)) {
      return steady(all);
    }
    Map<Boolean, List<Repeats>> sides =
        cells.stream()
            .collect(Collectors.partitioningBy(cell -> step(cell, split.byEarlier) < split.step));
    return new Retention.Changed(
        split.step,
        split.byEarlier,
        of(requireNonNull(sides.get(true)), depth - 1),
        of(requireNonNull(sides.get(false)), depth - 1));
  }

  /** Of equally good steps, the middle one. */
  private static Split bestSplit(List<Repeats> cells, boolean byEarlier) {
    RepeatCounts before = new RepeatCounts();
    RepeatCounts after = RepeatCounts.of(cells);
    TreeMap<Integer, List<Repeats>> steps =
        cells.stream()
            .collect(
                Collectors.groupingBy(
                    cell -> step(cell, byEarlier), TreeMap::new, Collectors.toList()));
    long least = Long.MAX_VALUE;
    List<Integer> best = new ArrayList<>(List.of(0));
    for (Map.Entry<Integer, List<Repeats>> step : steps.entrySet()) {
      if (Math.min(before.total(), after.total()) >= LEAST_REPEATS) {
        long errors = before.best().errors() + after.best().errors();
        if (errors < least) {
          least = errors;
          best.clear();
        }
        if (errors == least) {
          best.add(step.getKey());
        }
      }
      for (Repeats cell : step.getValue()) {
        before.add(cell, 1);
        after.add(cell, -1);
      }
    }
    return new Split(best.get(best.size() / 2), byEarlier, least);
  }

  /**
   * Whether one behaviour is wrong by more than a factor of 1.4, for a good part of the gain and in
   * many steps. The churn is rough, a few viewers can make a long row of errors, and a restart one
   * burst.
   */
  private static boolean isFarOff(List<Repeats> cells, RepeatCounts.Limits whole, long gain) {
    int gaps = Repeats.GAPS_IN_A_DOUBLING / 2;
    int churns = Repeats.CHURNS_IN_A_DOUBLING / 2;
    ToLongFunction<Repeats> farErrors =
        cell ->
            cell.gap() >= whole.gap() + gaps || cell.churn() >= whole.churn() + churns
                ? cell.hits()
                : cell.gap() < whole.gap() - gaps && cell.churn() < whole.churn() - churns
                    ? cell.misses()
                    : 0;
    List<Repeats> wrong = cells.stream().filter(cell -> farErrors.applyAsLong(cell) > 0).toList();
    return 3 * wrong.stream().mapToLong(farErrors).sum() >= gain
        && wrong.stream().map(Repeats::step).distinct().count() >= LEAST_STEPS;
  }

  private static Retention.Steady steady(RepeatCounts counts) {
    RepeatCounts.Limits both = counts.best();
    RepeatCounts.Limits time = counts.bestByTime();
    RepeatCounts.Limits room = counts.bestByRoom();
    Retention.Limit limit;
    if (!isBetter(both.errors(), counts.misses) || !isBetter(both.errors(), counts.hits)) {
      limit = Retention.Limit.UNCLEAR;
    } else if (Math.min(time.errors(), room.errors()) - both.errors()
            > SECOND_LIMIT * Math.min(counts.hits, counts.misses)
        && isBetter(both.errors(), Math.min(time.errors(), room.errors()))) {
      limit = Retention.Limit.BOTH;
    } else if (isBetter(time.errors(), room.errors())) {
      limit = Retention.Limit.TIME;
    } else {
      limit =
          isBetter(room.errors(), time.errors()) || time.errors() > SHARP * counts.misses
              ? Retention.Limit.ROOM
              : Retention.Limit.UNCLEAR;
    }
    boolean hasBoth = limit == Retention.Limit.BOTH;
    return new Retention.Steady(
        limit,
        (hasBoth ? both : time).gap(),
        (hasBoth ? both : room).churn(),
        time.gap(),
        counts.hits,
        counts.total(),
        both.errors());
  }

  static boolean isBetter(long errors, long otherErrors) {
    return errors + 2 < CLEARLY * otherErrors;
  }

  private static int step(Repeats cell, boolean byEarlier) {
    return byEarlier ? cell.earlierStep() : cell.step();
  }
}
