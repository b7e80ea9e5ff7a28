package dev.playhead.generate;

import dev.playhead.api.InputException;
import dev.playhead.api.Internal;
import dev.playhead.context.Context;
import dev.playhead.context.RuleSettings;
import dev.playhead.context.WorkloadFile;
import dev.playhead.row.TwinErrorRow;
import dev.playhead.table.ExperimentTables;
import dev.playhead.trace.Rules;
import dev.playhead.trace.Units;
import dev.playhead.workload.Audience;
import dev.playhead.workload.adaptive.AdaptiveWorkload;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.Runs;
import dev.playhead.workspace.Workspace;
import java.io.File;
import java.io.IOException;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Writes a synthetic audience as a workspace, a CSV log of player events, or a server's log of
 * requests. The same seed gives the same log.
 */
public final class Generate {

  private static final double MOST_SESSIONS = 4e8;
  private final Context context;
  private final String source;
  private final boolean twin;
  private double scale = 1;
  private boolean overwrite;

  /**
   * What was written. The events of a server's log are its requests.
   *
   * @param twinErrors how far a twin is from its original; empty for a workload
   */
  public record Result(long sessions, long events, List<TwinErrorRow> twinErrors) {}

  private Generate(Context context, String source, boolean twin) {
    this.context = context;
    this.source = source;
    this.twin = twin;
  }

  /** From a file, or from the workload of that name in {@code conf/workloads}. */
  public static Generate workload(Context context, String fileOrName) {
    return new Generate(context, fileOrName, false);
  }

  /** With the habits of a workspace's viewers, and none of their data. */
  public static Generate like(Context context, String workspace) {
    return new Generate(context, workspace, true);
  }

  /** That many times as many viewers, in the same span of time. */
  public Generate audience(double times) {
    if (!(times > 0 && times <= 1e6)) {
      throw new InputException("--audience must be above 0x and at most 1000000x.");
    }
    scale = times;
    return this;
  }

  public Generate overwrite(boolean value) {
    overwrite = value;
    return this;
  }

  @Internal
  public static double parseAudience(String text) {
    if (!text.matches("\\d{1,7}(\\.\\d+)?[xX]?")) {
      throw new InputException(
          "'" + text + "' is not a size of audience. Give a factor such as 10x.");
    }
    return Double.parseDouble(text.replaceAll("[xX]", ""));
  }

  public Result toWorkspace(String directory) throws IOException {
    Workspace workspace = Workspace.at(context, directory);
    workspace.requireVacant(overwrite, "");
    Rules rules =
        twin
            ? Workspace.open(context, source).manifest().rules()
            : RuleSettings.rules(context.settings());
    TwinFitter.Twin fitted = fit(true);
    SyntheticEvents events = events(fitted);
    try (Change change = workspace.change()) {
      workspace.requireVacant(overwrite, "");
      List<TwinErrorRow> errors = measure(fitted, change.staging());
      String origin =
          (twin ? "a twin of " : "the workload ")
              + new File(source).getName()
              + (scale == 1 ? "" : " at " + Units.plain(scale) + "x");
      Result stored = events.store(workspace, change, rules, origin);
      if (twin) {
        change.write(ExperimentTables.TWIN_ERRORS, errors);
      }
      Runs.record(change, "generate", context.settings(), List.of());
      change.commit();
      return new Result(stored.sessions(), stored.events(), errors);
    }
  }

  /** The events go in order of time. */
  public Result toCsv(String file) throws IOException {
    Location target = Location.of(context, file);
    requireVacant(target);
    TwinFitter.Twin fitted = fit(false);
    SyntheticEvents events = events(fitted);
    List<TwinErrorRow> errors = measure(fitted, target.parent());
    Result written = events.writeCsv(target);
    return new Result(written.sessions(), written.events(), errors);
  }

  /**
   * The requests of adaptive players, as nginx would log them. Beside {@code access.log}, the truth
   * goes to {@code access.requests.csv} and {@code access.sessions.csv}. All three are compressed
   * if the name ends in {@code .gz}.
   */
  public Result toAccessLog(String file) throws IOException {
    if (twin) {
      throw new InputException(
          "A twin has no URLs. Write it to a workspace or a .csv file, or give" + " --workload.");
    }
    AccessLog log = new AccessLog(Location.of(context, file));
    for (Location target : log.files()) {
      requireVacant(target);
    }
    AdaptiveWorkload workload = WorkloadFile.read(source).scaled(scale);
    return log.write(
        new SyntheticEvents(context, List.of(limited(workload.viewers()))).begin(),
        workload,
        context.settings().seed());
  }

  private void requireVacant(Location target) throws IOException {
    if (target.exists() && !overwrite) {
      throw new InputException(target + " exists. Add --overwrite to replace it.");
    }
  }

  /** Null for a workload. {@code requests} is whether the output can hold them. */
  private TwinFitter.@Nullable Twin fit(boolean requests) throws IOException {
    if (!twin) {
      return null;
    }
    Workspace original = Workspace.open(context, source);
    if (!requests && original.manifest().totals().loggedRequests() > 0) {
      context
          .progress()
          .warn(
              "Player events have no renditions or buffers. For a twin that keeps them, write a"
                  + " workspace.");
    }
    return new TwinFitter(context, original).fit(requests);
  }

  private List<TwinErrorRow> measure(TwinFitter.@Nullable Twin fitted, Location folder)
      throws IOException {
    return fitted == null
        ? List.of()
        : TwinCheck.measure(
            context,
            Workspace.open(context, source),
            fitted.scaled(1),
            folder.child(".twin-check-" + UUID.randomUUID()));
  }

  private SyntheticEvents events(TwinFitter.@Nullable Twin fitted) {
    return new SyntheticEvents(
        context,
        (fitted == null ? List.of(viewers()) : fitted.scaled(scale))
            .stream().map(Generate::limited).toList());
  }

  private Audience viewers() {
    AdaptiveWorkload workload = WorkloadFile.read(source);
    if (workload.live() != null) {
      throw new InputException(
          source
              + " has live channels, which only a server's log can show. Write one with -o"
              + " access.log, and ingest that.");
    }
    return workload.viewers().scaled(scale);
  }

  private static Audience limited(Audience audience) {
    if (audience.expectedSessions() > MOST_SESSIONS) {
      throw new InputException(
          "That is about "
              + Units.formatCount(Math.round(audience.expectedSessions()))
              + " sessions, and 400 million is the most. Shorten the duration, or lower"
              + " --audience.");
    }
    return audience;
  }
}
