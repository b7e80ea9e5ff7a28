package dev.playhead.calibrate;

import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.context.Settings;
import dev.playhead.replay.cache.CacheSize;
import dev.playhead.row.CalibrationRow;
import dev.playhead.row.CalibrationStepRow;
import dev.playhead.simulate.ServerChoice;
import dev.playhead.simulate.Simulator;
import dev.playhead.table.CacheTables;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Units;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.Workspace;
import dev.playhead.workspace.traces.Keying;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the size and settings with which each stock server's model explains a log's cache status.
 * Writes {@code calibration} and {@code calibration_steps}.
 */
public final class Calibrate {
  /** With fewer requests to compare, a sample is no guide. */
  private static final int LEAST_REPEATS = 10_000;

  private final Context context;
  private final String directory;

  public Calibrate(Context context, String workspace) {
    this.context = context;
    directory = workspace;
  }

  /**
   * The rows come best first. Among those that the log cannot tell apart, the order of {@code
   * calibrate.servers} decides.
   */
  public List<CalibrationRow> execute() throws IOException {
    Settings settings = context.settings();
    List<ServerChoice> servers = ServerChoice.all(settings, "calibrate.servers");
    if (servers.isEmpty()) {
      throw new InputException("--servers has to name a server.");
    }
    CacheSize size =
        settings.has("calibrate.size") ? settings.get("calibrate.size", CacheSize::parse) : null;
    Workspace workspace = Workspace.open(context, directory);
    try (Change change = workspace.change()) {
      Totals whole = workspace.manifest().totals();
      if (whole.withCacheStatus() == 0) {
        throw new InputException(
            "The log has no cache status. Log $upstream_cache_status, or name its column with --map"
                + " cache=COLUMN, and ingest again.");
      }
      if (whole.requests() > whole.loggedRequests()) {
        throw new InputException(
            "This workspace also has plays from players' events, which the cache did not log as"
                + " such. Ingest the cache's log by itself.");
      }
      boolean perServer = whole.withServer() > 0 && !settings.flag("calibrate.one-cache");
      Simulator simulator =
          new Simulator(
              context
                  .with("simulate.partition", perServer ? "server" : "none")
                  .with("simulate.sample", "100%"),
              workspace,
              false);
      Totals totals = simulator.totals();
      long warmup =
          settings.has("simulate.warmup")
              ? Micros.of(settings.get("simulate.warmup", Units::seconds))
              : 0;
      LoggedCache.Steps steps =
          LoggedCache.Steps.between(totals.firstMicros() + warmup, totals.lastMicros());
      Comparisons log = new Comparisons(simulator, steps);
      if (repeats(log, servers.get(0)) == 0) {
        throw new InputException(
            "No request with a cache status is for an object that was asked for before, so there is"
                + " nothing to compare. Give a longer log.");
      }
      boolean ranges = simulator.hasRanges();
      OptionalLong bytes =
          size == null
              ? OptionalLong.empty()
              : OptionalLong.of(size.resolve(totals.footprint()).bytes(totals.footprint()));
      BiFunction<Comparisons, ServerChoice, Fit> fit =
          (on, server) -> new Fit(on, server, ranges, totals, bytes);
      Comparisons sample =
          simulator
              .forSearching(Keying.OBJECTS)
              .map(sampled -> new Comparisons(sampled, steps))
              .orElse(null);
      List<Fit.Result> fits =
          ranked(
              sample == null || repeats(sample, servers.get(0)) < LEAST_REPEATS
                  ? log.solve(
                      servers,
                      server -> fit.apply(log, server).conclude(fit.apply(log, server).search()),
                      "Comparing with the log")
                  : fitOnSample(servers, fit, sample, log),
              log);
      int caches = simulator.traces().size();
      String system =
          ((caches > 1 ? "each of " + Units.formatCount(caches) + " caches " : "this cache ")
                  + simulator.period().text())
              .strip();
      List<CalibrationRow> rows = fits.stream().map(found -> row(found, system, log)).toList();
      change.write(CacheTables.CALIBRATION, rows);
      change.write(
          CacheTables.CALIBRATION_STEPS,
          fits.stream().flatMap(found -> steps(found.guess(), steps, log)).toList());
      change.commit();
      return rows;
    }
  }

  /** How many requests with a status are for an object that was asked for before. */
  private static long repeats(Comparisons log, ServerChoice server) throws IOException {
    return log.solve(
            List.of(new Guess(server.settings().toString(), 0)),
            log::of,
            "Reading the cache status")
        .get(0)
        .repeats();
  }

  private static List<Fit.Result> fitOnSample(
      List<ServerChoice> servers,
      BiFunction<Comparisons, ServerChoice, Fit> fit,
      Comparisons sample,
      Comparisons log)
      throws IOException {
    List<Guess> starts =
        sample.solve(
            servers,
            server -> fit.apply(sample, server).search(),
            "Comparing with a sample of the log");
    return log.solve(
        servers,
        server -> {
          Fit whole = fit.apply(log, server);
          return whole.conclude(whole.refine(starts.get(servers.indexOf(server))));
        },
        "Confirming on the whole log");
  }

  private static List<Fit.Result> ranked(List<Fit.Result> fits, Comparisons log) {
    Agreement best = log.of(log.best(fits.stream().map(Fit.Result::guess)));
    return fits.stream()
        .distinct()
        .sorted(
            Comparator.comparingLong(
                fit -> log.of(fit.guess()).rivals(best) ? 0 : log.of(fit.guess()).error()))
        .toList();
  }

  private static CalibrationRow row(Fit.Result fit, String system, Comparisons log) {
    Guess guess = fit.guess();
    Agreement found = log.of(guess);
    boolean lifts = !fit.lifted().isEmpty();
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
        lifts ? log.of(fit.better()).missRatio() : Double.NaN);
  }

  private static Stream<CalibrationStepRow> steps(
      Guess guess, LoggedCache.Steps steps, Comparisons log) {
    Agreement found = log.of(guess);
    return IntStream.range(0, Agreement.STEPS)
        .filter(step -> found.requests[step] > 0)
        .mapToObj(
            step ->
                new CalibrationStepRow(
                    guess.policy(),
                    steps.fromMicros() + step * steps.stepMicros(),
                    found.requests[step],
                    found.loggedMisses[step],
                    found.modelMisses[step]));
  }
}
