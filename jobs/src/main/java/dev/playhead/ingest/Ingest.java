package dev.playhead.ingest;

import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.context.RuleSettings;
import dev.playhead.context.Settings;
import dev.playhead.log.Catalogue;
import dev.playhead.log.LogFile;
import dev.playhead.log.ReadOptions;
import dev.playhead.trace.Rules;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.io.function.IOFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * Reads logs into a workspace: {@code events}, {@code rejects}, {@code plays} and {@code requests}.
 */
public final class Ingest {
  private final Context context;
  private final IOFunction<ReadOptions, Intake> intake;
  private final String directory;
  private boolean overwrite;
  private boolean append;
  private @Nullable String synthetic;

  /**
   * What an ingest did. Its lines are its events, its rejects and those skipped, by reason.
   *
   * @param formats how many files each format had
   * @param layouts what was learned about the URLs of HTTP logs, in words
   * @param videos in the whole workspace, as are the sessions and requests
   */
  public record Result(
      Map<String, Long> formats,
      long lines,
      long events,
      long rejects,
      Map<String, Long> skipped,
      List<String> firstRejects,
      List<String> problems,
      List<String> assumptions,
      long videos,
      long sessions,
      long requests,
      List<String> layouts) {}

  /** Each log is a file, a folder or a glob, on any Hadoop file system. */
  public Ingest(Context context, List<String> logs, String workspace) {
    this.context = context;
    List<String> paths = List.copyOf(logs);
    intake = reading -> FileIntake.probe(context, paths, reading);
    directory = workspace;
  }

  /**
   * Each row is a player's event or a request. Columns are matched as those of a CSV file are, by
   * their names or by {@code ingest.map}. The rows are read twice.
   */
  public Ingest(Context context, Dataset<Row> rows, String workspace) {
    this.context = context;
    intake = reading -> new DatasetIntake(context, rows, reading);
    directory = workspace;
  }

  /** Replaces the tables of an existing workspace, or writes into a folder that has other files. */
  public Ingest overwrite(boolean value) {
    overwrite = value;
    return this;
  }

  /** Adds to the workspace, passing over lines that it already holds. */
  public Ingest append(boolean value) {
    append = value;
    return this;
  }

  Ingest synthetic(String origin) {
    synthetic = origin;
    return this;
  }

  public Result execute() throws IOException {
    Settings settings = context.settings();
    if (append && overwrite) {
      throw new InputException("Give --append or --overwrite, not both.");
    }
    Rules rules = RuleSettings.rules(settings);
    ReadOptions reading = ReadSettings.options(settings);
    double maxRejects = settings.share("ingest.max-rejects");
    RequestNaming naming = new RequestNaming(context, reading);
    Workspace workspace = Workspace.at(context, directory);
    requireWritable(workspace);
    Optional<Catalogue> catalogue = catalogue(context, reading);
    Intake lines = intake.apply(reading);
    if (lines.sources().stream().allMatch(source -> source.format() == null)) {
      new LineAccounts(lines.sources(), 0, List.of())
          .requireUsable(maxRejects, append && workspace.exists());
    }
    ViewerKey key = ViewerKey.find(settings);
    try (Change change = workspace.change()) {
      requireWritable(workspace);
      boolean appending = append && workspace.exists();
      EarlierIngests base =
          appending ? EarlierIngests.of(workspace, rules, key) : EarlierIngests.empty(rules);
      RequestNaming.Result named =
          naming.run(
              lines.parse(base.inputs(), new ParseTask(key, change.staging())),
              lines.sources(),
              base,
              key,
              change.staging());
      List<ParseTask.Report> reports = named.reports();
      LineAccounts accounts = new LineAccounts(lines.sources(), base.inputs().size(), reports);
      accounts.requireUsable(maxRejects, base.lines().events() > 0);
      return new IngestCommit(context, workspace, change, base, appending)
          .run(
              accounts,
              reports,
              catalogue,
              new IngestCommit.Origin(synthetic, reading, key.id(), named.urls()));
    }
  }

  static Optional<Catalogue> catalogue(Context context, ReadOptions reading) throws IOException {
    if (!context.settings().has("ingest.catalogue")) {
      return Optional.empty();
    }
    Location file = Location.of(context, context.settings().text("ingest.catalogue"));
    if (!file.exists() || file.isFolder()) {
      throw new InputException("The catalogue " + file + " is not a file.");
    }
    return Optional.of(
        Catalogue.read(new LogFile(file.file(), reading.charset()), file.toString(), reading));
  }

  private void requireWritable(Workspace workspace) throws IOException {
    workspace.requireVacant(overwrite || (append && workspace.exists()), "--append to add to it, ");
  }
}
