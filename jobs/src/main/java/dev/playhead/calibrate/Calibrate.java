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
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the size and settings with which each stock server's model explains a log's cache status.
 * Writes {@code calibration} and {@code calibration_steps}.
 */
public final class Calibrate {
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
      Comparisons log = new Comparisons(context, simulator.traces(), steps);
      if (log.of(new Guess(servers.get(0).settings().toString(), 0)).repeats() == 0) {
        throw new InputException(
            "No request with a cache status is for an object that was asked for before, so there is"
                + " nothing to compare. Give a longer log.");
      }
      boolean ranges = simulator.hasRanges();
      OptionalLong bytes =
          size == null
              ? OptionalLong.empty()
              : OptionalLong.of(size.resolve(totals.footprint()).bytes(totals.footprint()));
      List<Fit.Result> fits =
          ranked(
              servers.stream()
                  .map(server -> new Fit(log, server, ranges, totals, bytes).run())
                  .distinct()
                  .toList(),
              log);
      int caches = simulator.traces().size();
      String system =
          ((caches > 1 ? "each of " + Units.formatCount(caches) + " caches " : "this cache ")
                  + simulator.period().text())
              .strip();
      List<CalibrationRow> rows = fits.stream().map(fit -> row(fit, system, log)).toList();
      change.write(CacheTables.CALIBRATION, rows);
      change.write(
          CacheTables.CALIBRATION_STEPS,
          fits.stream().flatMap(fit -> steps(fit.guess(), steps, log)).toList());
      change.commit();
      return rows;
    }
  }

  private static List<Fit.Result> ranked(List<Fit.Result> fits, Comparisons log) {
    Agreement best = log.of(log.best(fits.stream().map(Fit.Result::guess)));
    return fits.stream()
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
