package dev.playhead.calibrate;

import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.simulate.ServerChoice;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Units;
import dev.playhead.workspace.Totals;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Searches one server's size and settings for the least error. A small cache and a short idle time
 * explain much the same misses, so it climbs from two starts: one that blames the size, and one
 * that blames the time.
 */
final class Fit {
  private static final String NO_LIMIT = "365d";
  private static final String LONG = "7d";

  /** What people type. */
  private static final List<String> TIMES =
      List.of(
          "1s 2s 3s 4s 5s 6s 8s 10s 12s 15s 20s 25s 30s 40s 45s 1m 90s 2m 3m 4m 5m 8m 10m 15m 20m 30m 45m 1h 90m 2h 3h 4h 6h 8h 12h 1d 2d 3d 5d 7d 10d 14d 30d 60d 90d"
              .split(" ", -1));

  private static final double[] SIZE_STEPS = {
    1, 1.01, 1 / 1.01, 1.04, 1 / 1.04, 1.15, 1 / 1.15, 1.45, 1 / 1.45
  };

  /** How many of those a sample can be off by in one step. */
  private static final int NEAR_SIZES = 5;

  private static final int MOST_STEPS = 30;

  private final Comparisons log;
  private final ServerChoice server;
  private final Unknowns unknowns;

  /** Up to the log's span, and then no limit. */
  private final List<String> times;

  /** Ascending. The last holds everything, unless it is the only one, which the user gave. */
  private final List<Long> sizes;

  /**
   * What was found. {@code shown} are the settings that the log shows, and {@code better} has its
   * limits of time lifted.
   */
  record Result(
      Guess guess, boolean atLeast, List<String> shown, Guess better, List<String> lifted) {}

  Fit(Comparisons log, ServerChoice server, boolean ranges, Totals totals, OptionalLong size) {
    this.log = log;
    this.server = server;
    unknowns = Unknowns.of(server, ranges);
    times =
        Stream.concat(
                TIMES.stream().filter(time -> Micros.of(Units.seconds(time)) < totals.spanMicros()),
                Stream.of(NO_LIMIT))
            .toList();
    long footprint = totals.footprint().bytes() + 8192 * totals.footprint().blocks();
    sizes =
        size.isPresent()
            ? List.of(size.getAsLong())
            : IntStream.rangeClosed(-12, ranges ? 5 : 1)
                .mapToObj(power -> round(Math.scalb((double) footprint, power)))
                .distinct()
                .toList();
  }

  /** The guess with the least error. */
  Guess search() {
    Guess unlimited = new Guess(server.settings().toString(), largestSize());
    for (String time : unknowns.times()) {
      unlimited = unlimited.with(time, NO_LIMIT);
    }
    Guess best = climb(bestSize(bestChoices(bestSize(unlimited))));
    if (!unknowns.times().isEmpty()) {
      best =
          log.best(Stream.of(best, climb(bestSize(bestChoices(bestTime(bestChoices(unlimited)))))));
    }
    return best;
  }

  /** Takes what a search has found on a sample a few short steps further, as long as that helps. */
  Guess refine(Guess start) {
    Guess at = start;
    for (int step = 0; step < MOST_STEPS; step++) {
      Guess next = log.best(resized(at, NEAR_SIZES));
      next =
          next.equals(at)
              ? log.best(
                  Stream.of(Stream.of(at), retimed(at), otherChoices(at))
                      .flatMap(Function.identity()))
              : next;
      if (next.equals(at)) {
        break;
      }
      at = next;
    }
    return at;
  }

  /** What the log does not show is not reported. */
  Result conclude(Guess found) {
    Guess best = found;
    Agreement least = log.of(best);
    for (String time : unknowns.times()) {
      best = log.of(best.with(time, NO_LIMIT)).rivals(least) ? best.with(time, NO_LIMIT) : best;
    }
    for (String choice : unknowns.choices().keySet()) {
      Guess usual = best.with(choice, server.settings().text(choice));
      best = log.of(usual).rivals(least) ? usual : best;
    }
    boolean atLeast = sizes.size() > 1 && log.of(best.at(largestSize())).rivals(least);
    Result result =
        describe(atLeast ? smallestRival(best, least) : best, atLeast, toldApart(best, least));
    // The caller reports the agreement of both.
    var unused = log.best(Stream.of(result.guess(), result.better()));
    return result;
  }

  private long largestSize() {
    return sizes.get(sizes.size() - 1);
  }

  /** The choices of which no other value explains the log as well. */
  private Set<String> toldApart(Guess best, Agreement least) {
    if (isUsual(best)) {
      return Set.of();
    }
    // All of them are compared in one round.
    var unused = bestChoices(best);
    return unknowns.choices().entrySet().stream()
        .filter(
            choice ->
                choice.getValue().stream()
                    .map(value -> best.with(choice.getKey(), value))
                    .noneMatch(other -> !other.equals(best) && log.of(other).rivals(least)))
        .map(Map.Entry::getKey)
        .collect(Collectors.toSet());
  }

  private boolean isUsual(Guess guess) {
    return unknowns.choices().keySet().stream()
        .allMatch(choice -> guess.settings().text(choice).equals(server.settings().text(choice)));
  }

  private Result describe(Guess guess, boolean atLeast, Set<String> toldApart) {
    PolicySpec settings = guess.settings();
    List<String> limits = Unknowns.of(new ServerChoice(settings, Set.of()), false).times();
    List<String> lifted =
        limits.stream()
            .filter(time -> settings.number(settings.parameter(time)) < Units.seconds(LONG))
            .toList();
    List<String> shown =
        settings.type().parameters().stream()
            .filter(
                parameter ->
                    limits.contains(parameter.name())
                        ? !settings.text(parameter.name()).equals(NO_LIMIT)
                        : toldApart.contains(parameter.name())
                            && settings.number(parameter) != parameter.fallback())
            .map(parameter -> parameter.name() + "=" + settings.text(parameter.name()))
            .toList();
    Guess better = guess;
    for (String time : lifted) {
      better = better.with(time, LONG);
    }
    return new Result(
        guess, atLeast, shown, better, lifted.stream().map(time -> time + "=" + LONG).toList());
  }

  private Guess bestSize(Guess from) {
    return log.best(sizes.stream().map(from::at));
  }

  private Guess bestTime(Guess from) {
    return log.best(
        Stream.concat(
            Stream.of(from),
            unknowns.times().stream()
                .flatMap(
                    time ->
                        IntStream.range(0, times.size())
                            .filter(place -> place % 2 == 0)
                            .mapToObj(place -> from.with(time, times.get(place))))));
  }

  private Guess bestChoices(Guess from) {
    return log.best(Stream.concat(Stream.of(from), otherChoices(from)));
  }

  private Stream<Guess> otherChoices(Guess from) {
    return unknowns.choices().entrySet().stream()
        .flatMap(
            choice -> choice.getValue().stream().map(value -> from.with(choice.getKey(), value)));
  }

  /**
   * Moves to the best neighbour while there is a better one. At a standstill it looks further
   * afield once more.
   */
  private Guess climb(Guess start) {
    Guess at = start;
    for (int step = 0; step < MOST_STEPS; step++) {
      Guess next = log.best(neighbours(at));
      next = next.equals(at) ? bestTime(bestChoices(at)) : next;
      if (next.equals(at)) {
        break;
      }
      at = next;
    }
    return at;
  }

  /** Size and time move together, since more of one makes up for less of the other. */
  private Stream<Guess> neighbours(Guess at) {
    return Stream.concat(Stream.of(at), retimed(at))
        .flatMap(guess -> resized(guess, SIZE_STEPS.length));
  }

  private Stream<Guess> retimed(Guess at) {
    return unknowns.times().stream()
        .flatMap(
            time -> {
              int place = times.indexOf(at.settings().text(time));
              return place == times.size() - 1
                  ? Stream.empty()
                  : IntStream.of(place - 1, place + 1)
                      .filter(other -> other >= 0)
                      .mapToObj(other -> at.with(time, times.get(other)));
            });
  }

  /** The guess by the first so many steps of size, unless the user has given the size. */
  private Stream<Guess> resized(Guess guess, int steps) {
    return sizes.size() == 1
        ? Stream.of(guess)
        : Arrays.stream(SIZE_STEPS, 0, steps)
            .mapToObj(step -> guess.at(round(step * guess.bytes())));
  }

  private Guess smallestRival(Guess guess, Agreement least) {
    long enough = guess.bytes();
    for (double step : new double[] {2, 1.2, 1.05}) {
      while (round(enough / step) < enough
          && enough > sizes.get(0)
          && log.of(guess.at(round(enough / step))).rivals(least)) {
        enough = round(enough / step);
      }
    }
    return guess.at(enough);
  }

  /** To four digits, so that paths which meet are seen to. */
  private static long round(double bytes) {
    return BigDecimal.valueOf(Math.max(1, bytes)).round(new MathContext(4)).longValue();
  }
}
