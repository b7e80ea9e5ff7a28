package dev.playhead.traffic;

import dev.playhead.trace.Micros;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Steps of time in which much went wrong at one server, or at all together. */
record Episode(List<Step> steps) {
  private static final long DAY_MICROS = 86_400 * Micros.PER_SECOND;

  /** A bad step has this many times the usual share of bad cases. */
  private static final double FACTOR = 3;

  /** With fewer cases, other days do not tell what is usual at an hour. */
  private static final int LEAST_USUAL_CASES = 30;

  /**
   * The cases of one step, such as requests, and the bad ones among them.
   *
   * @param server null for all together
   * @param clients the clients with a bad case
   * @param fromTimeMicros of the first bad case, as the other is of the last
   */
  record Step(
      @Nullable String server,
      long timeMicros,
      long cases,
      long bad,
      long clients,
      long fromTimeMicros,
      long untilTimeMicros) {
    double share() {
      return (double) bad / cases;
    }
  }

  /** The runs of bad steps in one series. A run goes on across {@code bridgeMicros} without one. */
  static List<Episode> within(List<Step> series, double leastShare, long bridgeMicros) {
    double threshold = Math.max(leastShare, FACTOR * medianShare(series));
    List<Episode> episodes = new ArrayList<>();
    int first = -1;
    int last = -1;
    for (int at = 0; at < series.size(); at++) {
      if (series.get(at).share() >= threshold) {
        if (first >= 0
            && series.get(at).timeMicros() - series.get(last).timeMicros() > bridgeMicros) {
          episodes.add(new Episode(series.subList(first, last + 1)));
          first = -1;
        }
        first = first < 0 ? at : first;
        last = at;
      }
    }
    if (first >= 0) {
      episodes.add(new Episode(series.subList(first, last + 1)));
    }
    return episodes;
  }

  /** Half of the cases lie in steps with at most this share. */
  private static double medianShare(List<Step> series) {
    long left = sum(series, Step::cases) / 2;
    for (Step step : series.stream().sorted(Comparator.comparingDouble(Step::share)).toList()) {
      left -= step.cases();
      if (left <= 0) {
        return step.share();
      }
    }
    return 0;
  }

  /** The share of bad cases in the rest of its series. */
  double usualShare(List<Step> series) {
    return (sum(series, Step::bad) - bad() + 0.5) / (sum(series, Step::cases) - cases() + 1);
  }

  /** That at the same time of other days, or 0 if those do not tell. */
  double usualShareAtItsHours(List<Step> series) {
    long start = steps.get(0).timeMicros();
    long length = steps.get(steps.size() - 1).timeMicros() - start;
    List<Step> others =
        series.stream()
            .filter(step -> step.timeMicros() < start || step.timeMicros() > start + length)
            .filter(step -> Math.floorMod(step.timeMicros() - start, DAY_MICROS) <= length)
            .toList();
    long cases = sum(others, Step::cases);
    return cases < LEAST_USUAL_CASES ? 0 : (double) sum(others, Step::bad) / cases;
  }

  boolean standsOut(double usualShare, double together, long questions) {
    return bad() >= FACTOR * usualShare * cases()
        && Incidents.isBeyondChance(
            (double) bad(), (double) cases(), usualShare, together, questions);
  }

  long cases() {
    return sum(steps, Step::cases);
  }

  long bad() {
    return sum(steps, Step::bad);
  }

  /** Each counts once in a step. */
  long clients() {
    return sum(steps, Step::clients);
  }

  long fromMicros() {
    return steps.get(0).fromTimeMicros();
  }

  long untilMicros() {
    return steps.get(steps.size() - 1).untilTimeMicros();
  }

  static long sum(List<Step> steps, ToLongFunction<Step> value) {
    return steps.stream().mapToLong(value).sum();
  }
}
