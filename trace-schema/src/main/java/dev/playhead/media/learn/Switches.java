package dev.playhead.media.learn;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntBiFunction;
import java.util.stream.Collectors;

/**
 * Finds the runs that belong to one viewing: one takes over where another stops, or starts together
 * with it, as audio does.
 */
final class Switches<T> {
  /** Pairs of runs, the earlier first. */
  final List<Pair<T>> takeovers = new ArrayList<>();

  /** Pairs of runs, that of the smaller segments first. Empty unless it is the rule. */
  final List<Pair<T>> companions = new ArrayList<>();

  /** Each is a run's first request. */
  record Pair<T>(T first, T second) {}

  /**
   * {@code distance} tells how unlike two requests' URLs are, or is 0 if they cannot be renditions
   * of one title.
   */
  Switches(Runs<T> runs, boolean ranges, ToIntBiFunction<T, T> distance) {
    long lowest = runs.all.stream().mapToLong(run -> run.get(0).position()).min().orElse(0);
    boolean sized =
        runs.all.stream().flatMap(List::stream).mapToLong(Runs.Step::size).distinct().count() > 1;
    Map<String, Double> sizes =
        runs.all.stream()
            .flatMap(List::stream)
            .collect(
                Collectors.groupingBy(
                    Runs.Step::stream, Collectors.averagingLong(Runs.Step::size)));
    ToDoubleFunction<Runs.Step<T>> size =
        step -> Math.max(1, requireNonNull(sizes.get(step.stream())));
    int fresh = 0;
    for (List<List<Runs.Step<T>>> clientRuns : runs.byClient()) {
      for (List<Runs.Step<T>> run : clientRuns) {
        Runs.Step<T> start = run.get(0);
        ToDoubleFunction<Runs.Step<T>> ratio =
            other -> size.applyAsDouble(start) / size.applyAsDouble(other);
        Comparator<Runs.Step<T>> nearest =
            Comparator.comparingInt(other -> distance.applyAsInt(other.request(), start.request()));
        boolean atStart =
            ranges ? start.position() < size.applyAsDouble(start) : start.position() <= lowest;
        // Channels share a clock too, but not a ratio of sizes.
        Optional<Runs.Step<T>> before =
            clientRuns.stream()
                .map(Runs::last)
                .filter(
                    end ->
                        !atStart
                            && start.seconds() >= end.seconds()
                            && start.seconds() - end.seconds() <= 15
                            && leadsTo(end, start, ranges ? 0 : runs.step, size)
                            && distance.applyAsInt(end.request(), start.request()) > 0
                            && (!sized || Math.abs(Math.log(ratio.applyAsDouble(end))) > 0.15))
                .min(nearest);
        Optional<Runs.Step<T>> beside =
            clientRuns.stream()
                .filter(
                    other ->
                        Math.abs(other.get(0).seconds() - start.seconds()) <= 2
                            && overlap(run, other))
                .map(other -> other.get(0))
                .filter(
                    other ->
                        Math.abs(Math.log(ratio.applyAsDouble(other))) > 0.4
                            && distance.applyAsInt(other.request(), start.request()) > 0)
                .min(nearest);
        if (beside.isPresent()) {
          T other = beside.get().request();
          companions.add(
              ratio.applyAsDouble(beside.get()) < 1
                  ? new Pair<>(start.request(), other)
                  : new Pair<>(other, start.request()));
          fresh++;
        } else if (before.isPresent()) {
          takeovers.add(new Pair<>(before.get().request(), start.request()));
        } else {
          fresh += run.size() >= 3 ? 1 : 0;
        }
      }
    }
    if (companions.size() < 0.5 * fresh) {
      companions.clear();
    }
    if (takeovers.size() < 0.03 * fresh) {
      takeovers.clear();
    }
  }

  /**
   * Whether two runs that start together go on beside each other, which a rendition that is tried
   * and left does not.
   */
  private static <T> boolean overlap(List<Runs.Step<T>> one, List<Runs.Step<T>> other) {
    if (Math.min(one.size(), other.size()) == 1) {
      return one.get(0).position() == other.get(0).position()
          && Math.max(one.size(), other.size()) >= 3;
    }
    return goesOnInto(one, other) && goesOnInto(other, one);
  }

  private static <T> boolean goesOnInto(List<Runs.Step<T>> run, List<Runs.Step<T>> other) {
    return Runs.last(run).seconds() >= other.get(0).seconds()
        && Runs.last(run).position() != other.get(0).position() - 1;
  }

  /** Byte offsets, for which {@code step} is 0, compare only roughly. */
  private static <T> boolean leadsTo(
      Runs.Step<T> end, Runs.Step<T> start, long step, ToDoubleFunction<Runs.Step<T>> size) {
    if (step > 0) {
      double steps = (double) (start.position() - end.position()) / step;
      return steps >= -2 && steps <= 2;
    }
    double place = (double) end.position() / size.applyAsDouble(end);
    return Math.abs((double) start.position() / size.applyAsDouble(start) - place)
        <= 3 + 0.2 * place;
  }
}
