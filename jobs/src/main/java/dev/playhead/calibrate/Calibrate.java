package dev.playhead.calibrate;

import dev.playhead.api.InputException;
import dev.playhead.api.Internal;
import dev.playhead.context.Context;
import dev.playhead.context.Settings;
import dev.playhead.replay.cache.CacheSize;
import dev.playhead.row.CalibrationRow;
import dev.playhead.row.CalibrationStepRow;
import dev.playhead.simulate.ServerChoice;
import dev.playhead.table.CacheTables;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Period;
import dev.playhead.trace.Units;
import dev.playhead.traffic.LoggedMisses;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Recipe;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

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
   * The rows come best first, and where the cache changed, those of the latest period first. Among
   * those that the log cannot tell apart, the order of {@code calibrate.servers} decides.
   */
  public List<CalibrationRow> execute() throws IOException {
    Question question = Question.of(context.settings());
    Workspace workspace = Workspace.open(context, directory);
    try (Change change = workspace.change()) {
      Fits fits = fit(workspace, question, false);
      change.write(CacheTables.CALIBRATION, fits.rows());
      change.write(CacheTables.CALIBRATION_STEPS, fits.steps());
      Recipe.CALIBRATE.keep(change, context.settings());
      change.commit();
      return fits.rows();
    }
  }

  /**
   * The best fit since the cache last changed. It stores nothing, and the caller holds the lock.
   */
  @Internal
  public CalibrationRow present(Workspace workspace) throws IOException {
    return fit(workspace, Question.of(context.settings()), true).rows().get(0);
  }

  /** The size is null unless the user knows it. */
  private record Question(List<ServerChoice> servers, @Nullable CacheSize size) {
    static Question of(Settings settings) {
      List<ServerChoice> servers = ServerChoice.all(settings, "calibrate.servers");
      if (servers.isEmpty()) {
        throw new InputException("--servers has to name a server.");
      }
      return new Question(
          servers,
          settings.has("calibrate.size") ? settings.get("calibrate.size", CacheSize::parse) : null);
    }
  }

  private record Fits(List<CalibrationRow> rows, List<CalibrationStepRow> steps) {}

  private Fits fit(Workspace workspace, Question question, boolean onlyLatest) throws IOException {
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
    boolean perServer = whole.withServer() > 0 && !context.settings().flag("calibrate.one-cache");
    Context replaying =
        context
            .with("simulate.partition", perServer ? "server" : "none")
            .with("simulate.sample", "100%");
    List<Period> all = periods(workspace);
    List<Period> periods = onlyLatest ? all.subList(all.size() - 1, all.size()) : all;
    List<CalibrationRow> rows = new ArrayList<>();
    List<CalibrationStepRow> steps = new ArrayList<>();
    PeriodFit before = null;
    for (Period period : periods) {
      PeriodFit fit =
          new PeriodFit(
              within(replaying, period),
              workspace,
              question.servers(),
              periods.size() == 1
                  ? ""
                  : ", period " + (periods.indexOf(period) + 1) + " of " + periods.size());
      if (fit.search(question.size())) {
        if (before != null) {
          fit.compareWith(before);
        }
        rows.addAll(0, fit.rows(period));
        fit.stepRows().forEach(steps::add);
        before = fit;
      }
    }
    if (rows.isEmpty()) {
      throw new InputException(
          "No request with a cache status is for an object that was asked for before, so there is"
              + " nothing to compare. Give a longer log.");
    }
    return new Fits(List.copyOf(rows), steps);
  }

  /**
   * The stretches between the changes that lie within the period that was asked for. The outer ends
   * are open.
   */
  private List<Period> periods(Workspace workspace) throws IOException {
    Settings settings = context.settings();
    Period asked =
        Period.parse(
            settings.text("simulate.from"), settings.text("simulate.until"), ZoneOffset.UTC);
    Totals totals = workspace.manifest().totals();
    long first = Math.max(asked.fromMicros(), totals.firstMicros());
    long last = Math.min(asked.untilMicros(), totals.lastMicros());
    // A change is dated only roughly, and may be the very one at which the user has cut the log.
    long margin = (last - first) / 50;
    long warmup =
        settings.has("simulate.warmup")
            ? Micros.of(settings.get("simulate.warmup", Units::seconds))
            : 0;
    List<Period> periods = new ArrayList<>();
    long from = Long.MIN_VALUE;
    for (long time : LoggedMisses.timesOfChanges(context, workspace)) {
      if (time > Math.max(from, first + warmup) + margin && time < last - margin) {
        periods.add(new Period(from, time));
        from = time;
      }
    }
    periods.add(new Period(from, Long.MAX_VALUE));
    return periods;
  }

  /** A warm-up is for the start of the log. */
  private static Context within(Context context, Period period) {
    Context from =
        period.fromMicros() == Long.MIN_VALUE
            ? context
            : context
                .with("simulate.from", Micros.toInstant(period.fromMicros()).toString())
                .with("simulate.warmup", "");
    return period.untilMicros() == Long.MAX_VALUE
        ? from
        : from.with("simulate.until", Micros.toInstant(period.untilMicros()).toString());
  }
}
