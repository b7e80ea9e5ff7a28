package dev.playhead.calibrate;

import dev.playhead.context.Context;
import dev.playhead.replay.cache.CacheSize;
import dev.playhead.row.CalibrationRow;
import dev.playhead.row.CalibrationStepRow;
import dev.playhead.simulate.ServerChoice;
import dev.playhead.simulate.Simulator;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Period;
import dev.playhead.trace.Units;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.Workspace;
import dev.playhead.workspace.traces.Keying;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every server's best fit to one period of the log, in which the cache stayed as it was. */
final class PeriodFit {
  /** With fewer requests to compare, a sample is no guide. */
  private static final int LEAST_REPEATS = 10_000;

  private final Simulator simulator;
  private final LoggedCache.Steps steps;
  private final Comparisons log;
  private final List<ServerChoice> servers;
  private final String label;

  /** The best first. */
  private List<Fit.Result> fits = List.of();

  private Map<String, Guess> earlier = Map.of();

  /** The context has the period. {@code label} ends the name of each step. */
  PeriodFit(Context context, Workspace workspace, List<ServerChoice> servers, String label)
      throws IOException {
    this.servers = servers;
    this.label = label;
    simulator = new Simulator(context, workspace, false);
    Totals totals = simulator.totals();
    long warmup =
        context.settings().has("simulate.warmup")
            ? Micros.of(context.settings().get("simulate.warmup", Units::seconds))
            : 0;
    steps = LoggedCache.Steps.between(totals.firstMicros() + warmup, totals.lastMicros());
    log = new Comparisons(simulator, steps);
  }

  /**
   * Returns whether the period has anything to compare. The size is null unless the user knows it.
   */
  boolean search(@Nullable CacheSize size) throws IOException {
    if (repeats(log) == 0) {
      return false;
    }
    Totals totals = simulator.totals();
    boolean ranges = simulator.hasRanges();
    OptionalLong bytes =
        size == null
            ? OptionalLong.empty()
            : OptionalLong.of(size.resolve(totals.footprint()).bytes(totals.footprint()));
    Comparisons sample =
        simulator
            .forSearching(Keying.OBJECTS)
            .map(sampled -> new Comparisons(sampled, steps))
            .orElse(null);
    List<Guess> starts =
        sample == null || repeats(sample) < LEAST_REPEATS
            ? List.of()
            : sample.solve(
                servers,
                server -> new Fit(sample, server, ranges, totals, bytes).search(),
                "Comparing with a sample of the log" + label);
    fits =
        ranked(
            log.solve(
                servers,
                server -> {
                  Fit fit = new Fit(log, server, ranges, totals, bytes);
                  return fit.conclude(
                      starts.isEmpty()
                          ? fit.search()
                          : fit.refine(starts.get(servers.indexOf(server))));
                },
                (starts.isEmpty() ? "Comparing with the log" : "Confirming on the whole log")
                    + label));
    return true;
  }

  /**
   * Replays each server's fit from before the change on this period. Where that showed only a least
   * size, the size is taken not to have changed.
   */
  void compareWith(PeriodFit before) throws IOException {
    earlier = new HashMap<>();
    for (Fit.Result now : fits) {
      before.fits.stream()
          .filter(then -> then.guess().settings().name().equals(now.guess().settings().name()))
          .findFirst()
          .ifPresent(
              then ->
                  earlier.put(
                      now.guess().policy(),
                      then.atLeast()
                          ? then.guess().at(Math.max(then.guess().bytes(), now.guess().bytes()))
                          : then.guess()));
    }
    var unused =
        log.solve(List.copyOf(earlier.values()), log::of, "Replaying the earlier settings");
  }

  /** {@code between} has the changes on either side. */
  List<CalibrationRow> rows(Period between) throws IOException {
    int caches = simulator.traces().size();
    String system =
        ((caches > 1 ? "each of " + Units.formatCount(caches) + " caches " : "this cache ")
                + simulator.period().text())
            .strip();
    return fits.stream().map(fit -> row(fit, system, caches, between)).toList();
  }

  Stream<CalibrationStepRow> stepRows() {
    return fits.stream()
        .flatMap(
            fit -> {
              Agreement found = log.of(fit.guess());
              return IntStream.range(0, Agreement.STEPS)
                  .filter(step -> found.requests[step] > 0)
                  .mapToObj(
                      step ->
                          new CalibrationStepRow(
                              fit.guess().policy(),
                              steps.fromMicros() + step * steps.stepMicros(),
                              found.requests[step],
                              found.loggedMisses[step],
                              found.modelMisses[step]));
            });
  }

  /** How many requests with a status are for an object that was asked for before. */
  private long repeats(Comparisons on) throws IOException {
    return on.solve(
            List.of(new Guess(servers.get(0).settings().toString(), 0)),
            on::of,
            "Reading the cache status" + label)
        .get(0)
        .repeats();
  }

  private List<Fit.Result> ranked(List<Fit.Result> found) {
    Agreement best = log.of(log.best(found.stream().map(Fit.Result::guess)));
    return found.stream()
        .distinct()
        .sorted(
            Comparator.comparingLong(
                fit -> log.of(fit.guess()).rivals(best) ? 0 : log.of(fit.guess()).error()))
        .toList();
  }

  private CalibrationRow row(Fit.Result fit, String system, int caches, Period between) {
    Guess guess = fit.guess();
    Agreement found = log.of(guess);
    boolean lifts = !fit.lifted().isEmpty();
    Guess before = earlier.get(guess.policy());
    return new CalibrationRow(
        guess.settings().name(),
        guess.policy(),
        String.join(", ", fit.shown()),
        guess.bytes(),
        fit.atLeast(),
        system,
        found.total(),
        found.warmHits,
        found.loggedMissRatio(),
        found.missRatio(),
        found.bothHit,
        found.bothMiss,
        found.onlyLoggedMiss,
        found.onlyModelMiss,
        (double) (found.bothHit + found.bothMiss) / found.repeats(),
        lifts ? String.join(", ", fit.lifted()) : null,
        lifts ? log.of(fit.better()).missRatio() : Double.NaN,
        between.fromMicros() == Long.MIN_VALUE ? null : between.fromMicros(),
        between.untilMicros() == Long.MAX_VALUE ? null : between.untilMicros(),
        before == null ? Double.NaN : log.of(before).missRatio(),
        caches);
  }
}
