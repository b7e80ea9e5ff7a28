package dev.playhead.ingest;

import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.context.RuleSettings;
import dev.playhead.context.Settings;
import dev.playhead.log.Catalogue;
import dev.playhead.log.LogFile;
import dev.playhead.log.ReadOptions;
import dev.playhead.table.Tables;
import dev.playhead.tasks.Producer;
import dev.playhead.trace.Event;
import dev.playhead.trace.Input;
import dev.playhead.trace.Reject;
import dev.playhead.trace.Rules;
import dev.playhead.trace.Units;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.LineCounts;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.Manifest;
import dev.playhead.workspace.TaskOutput;
import dev.playhead.workspace.Workspace;
import dev.playhead.workspace.events.EventStore;
import dev.playhead.workspace.events.QualityChecks;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.CollectionAccumulator;
import org.jspecify.annotations.Nullable;

/**
 * Reads logs into a workspace: {@code events}, {@code rejects}, {@code plays} and {@code requests}.
 */
public final class Ingest {
  private final Context context;
  private final List<String> logs;
  private final String directory;
  private boolean overwrite;
  private boolean append;
  private @Nullable String synthetic;

  /**
   * What an ingest did. Its lines are its events, its rejects and those skipped, by reason.
   *
   * @param formats how many files each format had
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
      long requests) {}

  /** Each log is a file, a folder or a glob, on any Hadoop file system. */
  public Ingest(Context context, List<String> logs, String workspace) {
    this.context = context;
    this.logs = List.copyOf(logs);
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
    Workspace workspace = Workspace.at(context, directory);
    requireWritable(workspace);
    List<LogSource> sources =
        LogListing.find(context, logs).parallelStream()
            .map(file -> Uncheck.get(() -> new LogProbe(file, reading).source))
            .toList();
    if (sources.stream().allMatch(source -> source.format() == null)) {
      new LineAccounts(sources, 0, List.of())
          .requireUsable(maxRejects, append && workspace.exists());
    }
    Optional<Catalogue> catalogue = catalogue(context, reading);
    ViewerKey key = ViewerKey.find(settings);
    try (Change change = workspace.change()) {
      requireWritable(workspace);
      EarlierIngests base =
          append && workspace.exists()
              ? EarlierIngests.of(workspace, rules, key)
              : EarlierIngests.empty(rules);
      return ingest(change, base, sources, catalogue, key);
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

  private Result ingest(
      Change change,
      EarlierIngests base,
      List<LogSource> sources,
      Optional<Catalogue> given,
      ViewerKey key)
      throws IOException {
    List<List<LogPiece>> pieces = ReadPlanner.plan(context, sources, base.inputs());
    JavaSparkContext spark =
        context.begin(
            "Reading "
                + Units.formatCount(sources.size(), "file")
                + ", "
                + Units.formatBytes((double) sources.stream().mapToLong(LogSource::bytes).sum()));
    CollectionAccumulator<ParseTask.Report> accumulator = spark.sc().collectionAccumulator();
    List<Producer<Event>> producers = new ArrayList<>(Producer.rows(Tables.EVENTS, base.events()));
    pieces.forEach(
        task ->
            producers.add(
                new ParseTask(producers.size(), task, key, change.attempts(), accumulator)));
    Catalogue catalogue = given.map(base.catalogue()::plus).orElse(base.catalogue());
    long expected =
        base.lines().events() + sources.stream().mapToLong(LogSource::expectedLines).sum();
    EventStore.Stored stored =
        EventStore.store(spark, change, producers, expected, base.rules(), catalogue);

    Map<Integer, ParseTask.Report> reports = new TreeMap<>();
    accumulator.value().forEach(report -> reports.put(report.number(), report));
    LineAccounts ledger = new LineAccounts(sources, base.inputs().size(), reports.values());
    ledger.requireUsable(context.settings().share("ingest.max-rejects"), base.lines().events() > 0);
    LineCounts added = ledger.counts(stored.duplicates);
    List<String> assumptions =
        Stream.of(
                base.assumptions().stream(),
                ledger.assumptions(),
                stored.assumptions(base.rules()).stream())
            .flatMap(Function.identity())
            .distinct()
            .toList();
    // A run that adds nothing leaves the derived tables standing.
    if (added.events() + added.rejects() > 0 || given.isPresent()) {
      List<Input> inputs = Stream.concat(base.inputs().stream(), ledger.inputs().stream()).toList();
      LineCounts lines = base.lines().plus(added);
      change.startAfresh();
      keepRejects(change, base, ledger, reports.values());
      change.write(Tables.INPUTS, inputs);
      change.write(Tables.LISTING, new TreeMap<>(catalogue.videos()).values());
      change.write(
          Tables.QUALITY,
          QualityChecks.of(stored, lines, inputs, base.clockJumps() + ledger.clockJumps()));
      change.write(
          new Manifest(
              Tables.FORMAT_VERSION,
              UUID.randomUUID().toString(),
              synthetic,
              context.settings().seed(),
              inputs.stream().map(Input::file).distinct().toList(),
              base.rules(),
              sources.get(0).options(),
              key.id(),
              stored.totals,
              lines,
              assumptions));
      change.commit();
    }
    Map<String, Long> formats =
        ledger.inputs().stream()
            .collect(Collectors.groupingBy(Input::format, TreeMap::new, Collectors.counting()));
    return new Result(
        formats,
        added.lines(),
        added.events(),
        added.rejects(),
        added.skipped(),
        ledger.examples(),
        ledger.problems(),
        assumptions,
        stored.totals.videos(),
        stored.totals.sessions(),
        stored.totals.requests());
  }

  private static void keepRejects(
      Change change, EarlierIngests base, LineAccounts ledger, Collection<ParseTask.Report> reports)
      throws IOException {
    try (TaskOutput output = new TaskOutput(change.attempts())) {
      Consumer<Reject> rejects = output.to(Tables.REJECTS);
      for (Producer<Reject> earlier : Producer.rows(Tables.REJECTS, base.rejects())) {
        earlier.produce(rejects);
      }
      ledger.unreadFiles().forEach(rejects);
      change.keep(
          List.of(Tables.REJECTS),
          Stream.concat(
                  output.finish().stream(),
                  reports.stream().flatMap(report -> report.files().stream()))
              .toList());
    }
  }
}
