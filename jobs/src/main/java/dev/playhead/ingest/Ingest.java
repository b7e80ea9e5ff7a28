package dev.playhead.ingest;

import dev.playhead.api.InputException;
import dev.playhead.api.Internal;
import dev.playhead.context.Context;
import dev.playhead.context.RuleSettings;
import dev.playhead.context.Settings;
import dev.playhead.log.Formats;
import dev.playhead.log.ReadOptions;
import dev.playhead.log.Selection;
import dev.playhead.trace.Rules;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.ServerFolders;
import dev.playhead.workspace.Workspace;
import dev.playhead.workspace.findings.Finding;
import dev.playhead.workspace.findings.Findings;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.function.IOFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * Reads logs into a workspace: {@code events}, {@code rejects}, {@code plays} and {@code requests}.
 */
public final class Ingest {
  private final Context context;
  private final IOFunction<List<ReadOptions>, Intake> intake;
  private final String directory;
  private boolean overwrite;
  private boolean append;
  private boolean needsServers;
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

  /**
   * Each log is a file, a folder or a glob, on any Hadoop file system, or a local pipe. {@code -}
   * is standard input.
   */
  public Ingest(Context context, List<String> logs, String workspace) {
    this.context = context;
    List<String> paths = List.copyOf(logs);
    intake = choices -> FileIntake.probe(context, paths, choices);
    directory = workspace;
  }

  /**
   * Each row is a player's event or a request. Columns are matched as those of a CSV file are, by
   * their names or by {@code ingest.map}. The rows are read twice.
   */
  public Ingest(Context context, Dataset<Row> rows, String workspace) {
    this.context = context;
    intake = choices -> new DatasetIntake(context, rows, choices);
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

  /** Refuses logs that cannot name their servers, before it reads them. */
  @Internal
  public Ingest needingServers(boolean value) {
    needsServers = value;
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
    double maxRejects = settings.share("ingest.max-rejects");
    Workspace workspace = Workspace.at(context, directory);
    ReadOptions stored =
        append && workspace.exists() ? storedOptions(workspace) : ReadOptions.DETECT;
    List<ReadOptions> choices = ReadSettings.choices(context, stored);
    ReadOptions reading = choices.get(0);
    if (append
        && workspace.exists()
        && reading.selection().exclude().stream()
            .anyMatch(
                rule ->
                    Selection.isOnClients(rule) && !stored.selection().exclude().contains(rule))) {
      context
          .progress()
          .warn(
              "--exclude holds for the lines that are read from now on. To erase a client's stored"
                  + " lines, run: playhead forget "
                  + directory
                  + " --viewer ID");
    }
    RequestNaming naming = new RequestNaming(context, reading);
    requireWritable(workspace);
    Optional<CatalogueFile> catalogue = CatalogueFile.read(context, reading);
    Intake given = intake.apply(choices);
    if (!given.isPacked() && given.sources().stream().allMatch(source -> source.format() == null)) {
      new LineAccounts(given.sources(), 0, List.of())
          .requireUsable(maxRejects, append && workspace.exists());
    }
    if (needsServers
        && !given.isPacked()
        && !new ServerNames(settings, ServerFolders.NONE).mayName(given.sources())
        && !(append && workspace.exists() && workspace.manifest().totals().withServer() > 0)) {
      throw new InputException(
          "--partition server needs a log that names its servers, and these start without any. Map"
              + " the column with --map server=COLUMN, log $hostname, or give --server-pattern.");
    }
    ViewerKey key = ViewerKey.find(settings);
    try (Change change = workspace.change()) {
      requireWritable(workspace);
      boolean appending = append && workspace.exists();
      EarlierIngests base =
          appending ? EarlierIngests.of(workspace, rules, key) : EarlierIngests.empty(rules);
      Intake lines = given.isPacked() ? given.unpack(new Spool(change.staging())) : given;
      Formats.requireMapping(
          lines.sources().stream()
              .flatMap(source -> Stream.ofNullable(source.format()))
              .collect(Collectors.toSet()),
          settings.map("ingest.map"),
          reading);
      ServerNames names = new ServerNames(settings, base.servers());
      List<ParseTask.Report> parsed =
          parse(
              lines,
              base,
              new ParseTask(
                  key,
                  change.staging(),
                  StrayTimes.NONE,
                  names.stated(lines.sources()),
                  base.erased()));
      ServerNames.Found servers =
          names.guess(
              lines.sources(),
              new LineAccounts(lines.sources(), base.inputs().size(), parsed).tallies());
      RequestNaming.Result named =
          naming.run(parsed, lines.sources(), servers.byInput(), base, key, change);
      List<ParseTask.Report> reports = named.reports();
      LineAccounts accounts = new LineAccounts(lines.sources(), base.inputs().size(), reports);
      accounts.requireUsable(maxRejects, base.lines().events() > 0);
      return new IngestCommit(context, workspace, change, base, appending)
          .run(
              accounts,
              reports,
              catalogue,
              new IngestCommit.Origin(
                  synthetic,
                  reading.mappingClients(key::seal),
                  key.id(),
                  named.urls(),
                  named.renames(),
                  named.audit(),
                  servers.folders()));
    }
  }

  /** What the workspace's URLs gave cause to say, without such details as the learned patterns. */
  @Internal
  public List<String> notices() throws IOException {
    return Findings.summary(
        Findings.ofUrls(Workspace.open(context, directory).manifest()).stream()
            .filter(finding -> finding.severity() != Finding.Severity.DETAIL)
            .toList());
  }

  /** Stray times show only in the whole log. They are rare, so a log that has any is read again. */
  private List<ParseTask.Report> parse(Intake lines, EarlierIngests base, ParseTask task) {
    List<ParseTask.Report> reports = lines.parse(base.inputs(), task);
    StrayTimes strays =
        new LineAccounts(lines.sources(), base.inputs().size(), reports).strayTimes(base);
    return strays.months().isEmpty() || context.settings().flag("ingest.keep-stray-times")
        ? reports
        : lines.parse(
            base.inputs(),
            new ParseTask(task.key(), task.staging(), strays, task.servers(), task.erased()));
  }

  private ReadOptions storedOptions(Workspace workspace) throws IOException {
    ReadOptions stored =
        Objects.requireNonNullElse(workspace.manifest().reading(), ReadOptions.DETECT);
    ViewerKey key = ViewerKey.find(context.settings());
    key.requireThatOf(workspace);
    return stored.mappingClients(key::unseal);
  }

  private void requireWritable(Workspace workspace) throws IOException {
    workspace.requireVacant(overwrite || (append && workspace.exists()), "--append to add to it, ");
  }
}
