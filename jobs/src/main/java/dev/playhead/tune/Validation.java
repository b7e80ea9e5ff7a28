package dev.playhead.tune;

import dev.playhead.replay.cache.Stretch;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * Tunes as an operator would have: for each period, it takes the setting that was best on all that
 * came before, and scores it there.
 */
record Validation<T>(List<Trial<T>> trials, Gain gain) {

  /** One period. {@code best} is the least score there of any setting. */
  record Trial<T>(
      long fromMicros, long untilMicros, T chosen, double score, double best, double standard) {}

  /**
   * @param periods the first is only chosen on
   * @param seen the requests at the log's start by which the settings were already thinned out, and
   *     which so cannot score them
   */
  record Plan(Objective objective, int periods, long seen, long seed) {}

  /** Each list has the same stretches. Of equal settings, the first is chosen. */
  static <T> Validation<T> of(Map<T, List<Stretch>> settings, List<Stretch> defaults, Plan plan) {
    Objective objective = plan.objective();
    int count = defaults.size();
    int first = Math.max(Math.max(1, count / plan.periods()), holding(defaults, plan.seen()));
    int scored = Math.min(plan.periods() - 1, count - first);
    if (scored < 1) {
      return new Validation<>(List.of(), Gain.UNKNOWN);
    }
    List<Trial<T>> trials = new ArrayList<>();
    List<Stretch> tuned = new ArrayList<>();
    for (int period = 0; period < scored; period++) {
      int from = first + period * (count - first) / scored;
      int until = first + (period + 1) * (count - first) / scored;
      Map.Entry<T, List<Stretch>> chosen = best(settings, objective, 0, from);
      List<Stretch> inPeriod = chosen.getValue().subList(from, until);
      tuned.addAll(inPeriod);
      trials.add(
          new Trial<>(
              inPeriod.get(0).fromMicros(),
              inPeriod.get(inPeriod.size() - 1).untilMicros(),
              chosen.getKey(),
              objective.of(inPeriod),
              objective.of(best(settings, objective, from, until).getValue().subList(from, until)),
              objective.of(defaults.subList(from, until))));
    }
    return new Validation<>(
        trials, Gain.of(objective, tuned, defaults.subList(first, count), plan.seed()));
  }

  /** How many of the first stretches it takes to hold that many requests. */
  private static int holding(List<Stretch> stretches, long requests) {
    int count = 0;
    for (long left = requests; left > 0 && count < stretches.size(); count++) {
      left -= stretches.get(count).requests();
    }
    return count;
  }

  private static <T> Map.Entry<T, List<Stretch>> best(
      Map<T, List<Stretch>> settings, Objective objective, int from, int until) {
    return Collections.min(
        settings.entrySet(),
        Comparator.comparingDouble(
            setting -> objective.of(setting.getValue().subList(from, until))));
  }
}
