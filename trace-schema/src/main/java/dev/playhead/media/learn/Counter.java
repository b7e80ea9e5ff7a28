package dev.playhead.media.learn;

import static java.util.Objects.requireNonNull;

import dev.playhead.trace.Digests;
import dev.playhead.trace.Micros;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Two numbers in a URL that count together, as hours and minutes do: a folder with the segments in
 * it, or a segment with its parts.
 *
 * @param lowest the inner number's
 * @param perLap the segments in a folder; 0 for parts
 */
record Counter(int outer, int inner, long lowest, long perLap) {
  private static final int MOST_NUMBERS = 8;
  private static final int MOST_PER_LAP = 100_000;
  private static final double LEAST_IN_ORDER = 0.6;
  private static final double LONGEST_PART_SECONDS = 2.3;
  private static final double LONGEST_SEGMENT_SECONDS = 12.5;

  boolean isOfParts() {
    return perLap == 0;
  }

  /** The number of the row's segment. */
  long segment(Template.Row row) {
    return isOfParts() ? row.number(outer) : row.number(outer) * perLap + row.number(inner);
  }

  /** Whether the row is the one request that stands for its segment. */
  boolean beginsSegment(Template.Row row) {
    return !isOfParts() || row.number(inner) == lowest;
  }

  static Optional<Counter> find(Template template) {
    List<Integer> all = template.varying.stream().filter(template::isNumber).toList();
    List<Integer> numbers = all.subList(Math.max(0, all.size() - MOST_NUMBERS), all.size());
    if (numbers.size() < 2) {
      return Optional.empty();
    }
    List<Template.Row> rows = template.followed();
    List<Integer> fleeting = Position.fleeting(template);
    List<Integer> steady =
        template.varying.stream()
            .filter(place -> !fleeting.contains(place) || numbers.contains(place))
            .toList();
    long[] digests =
        rows.stream()
            .mapToLong(
                row ->
                    Digests.of(row.client())
                        + steady.stream().mapToLong(place -> digest(row, place)).sum())
            .toArray();
    Optional<Counter> best = Optional.empty();
    double mostInOrder = LEAST_IN_ORDER;
    for (int inner : numbers) {
      LongSummaryStatistics inners =
          rows.stream().mapToLong(row -> row.number(inner)).summaryStatistics();
      for (int outer : numbers) {
        if (outer != inner && inners.getMin() <= 1 && inners.getMax() <= MOST_PER_LAP) {
          Steps steps = new Steps(rows, digests, outer, inner, inners);
          Optional<Counter> found =
              steps.inOrder() > mostInOrder ? steps.counter() : Optional.empty();
          mostInOrder = found.isPresent() ? steps.inOrder() : mostInOrder;
          best = found.isPresent() ? found : best;
        }
      }
    }
    return best;
  }

  private static long digest(Template.Row row, int place) {
    return Digests.mix(row.values().get(place).hashCode(), place);
  }

  /**
   * A request. {@code stream} is a digest of its client, and of all in its URL but the two numbers.
   */
  private record Step(
      String client, long stream, double seconds, long outer, long inner, long bytes) {
    /** By the time as it was logged, within which the order is unknown. */
    static final Comparator<Step> ORDER =
        Comparator.comparingDouble(Step::seconds)
            .thenComparingLong(Step::outer)
            .thenComparingLong(Step::inner);

    boolean follows(@Nullable Step earlier) {
      return earlier != null && seconds - earlier.seconds <= Runs.SILENCE_SECONDS;
    }
  }

  /** How the two numbers change between a client's requests that agree in all else. */
  private static final class Steps {
    private final List<Step> all = new ArrayList<>();
    private final int outer;
    private final int inner;
    private final LongSummaryStatistics inners;

    /**
     * The seconds that the steps took: of the inner number, and of the outer as that starts again.
     */
    private final DoubleArrayList within = new DoubleArrayList();

    private final DoubleArrayList carries = new DoubleArrayList();
    private int steps;

    /** Episodes do not, and folders do. */
    private final boolean countsFromZero;

    /** The carries from the highest inner number, to the very next outer one. */
    private int full;

    /** Clients that begin at the start of a later folder, as they would if it were an episode. */
    private int arrivals;

    Steps(
        List<Template.Row> rows,
        long[] digests,
        int outer,
        int inner,
        LongSummaryStatistics inners) {
      this.outer = outer;
      this.inner = inner;
      this.inners = inners;
      for (int i = 0; i < rows.size(); i++) {
        Template.Row row = rows.get(i);
        all.add(
            new Step(
                row.client(),
                digests[i] - digest(row, outer) - digest(row, inner),
                Micros.toSeconds(row.sampled().request().timeMicros()),
                row.number(outer),
                row.number(inner),
                row.size()));
      }
      all.sort(Step.ORDER);
      long firstOuter = all.stream().mapToLong(Step::outer).min().orElse(0);
      countsFromZero = firstOuter == 0;
      Map<Long, Step> ofStream = new HashMap<>();
      Map<String, Step> ofClient = new HashMap<>();
      for (Step step : all) {
        Step before = ofStream.put(step.stream, step);
        if (step.follows(before)) {
          count(requireNonNull(before), step);
        }
        arrivals +=
            !step.follows(ofClient.put(step.client, step))
                    && step.inner == inners.getMin()
                    && step.outer > firstOuter
                ? 1
                : 0;
      }
    }

    private void count(Step before, Step step) {
      steps++;
      long rise = step.outer - before.outer;
      if (rise == 0 && step.inner == before.inner + 1) {
        within.add(step.seconds - before.seconds);
      } else if (rise > 0 && step.inner == inners.getMin() && before.inner > inners.getMin()) {
        carries.add(step.seconds - before.seconds);
        full += rise == 1 && before.inner == inners.getMax() ? 1 : 0;
      }
    }

    /** The share of the steps that count on. */
    double inOrder() {
      return (double) (within.size() + carries.size()) / Math.max(1, steps);
    }

    Optional<Counter> counter() {
      if (carries.size() < (countsFromZero ? 1 : 2) || within.size() < carries.size() / 2) {
        return Optional.empty();
      }
      // Times in whole seconds make single steps coarse, and stalls make some long.
      double pace =
          within
              .doubleStream()
              .map(seconds -> Math.min(seconds, LONGEST_SEGMENT_SECONDS))
              .average()
              .orElse(0);
      long span = inners.getMax() - inners.getMin();
      if (span <= 2 && takesTurnsWithAudio(pace)) {
        return Optional.empty();
      }
      if (pace <= LONGEST_PART_SECONDS && pace * span <= LONGEST_SEGMENT_SECONDS) {
        return Optional.of(new Counter(outer, inner, inners.getMin(), 0));
      }
      return full >= 0.8 * carries.size() && 3 * arrivals <= full
          ? Optional.of(new Counter(outer, inner, inners.getMin(), span + 1))
          : Optional.empty();
    }

    /**
     * The picture and its audio also take turns under one number, but come together or differ in
     * size.
     */
    private boolean takesTurnsWithAudio(double pace) {
      Collection<Double> sizes =
          all.stream()
              .collect(Collectors.groupingBy(Step::inner, Collectors.averagingLong(Step::bytes)))
              .values();
      return Collections.max(sizes) > 2 * Collections.min(sizes)
          || pace < Runs.median(carries.doubleStream()) / 4;
    }
  }
}
