package dev.playhead.characterize;

import dev.playhead.characterize.fit.Fits;
import dev.playhead.characterize.fit.Fitted;
import dev.playhead.characterize.fit.Histogram;
import dev.playhead.characterize.fit.PopularityFits;
import dev.playhead.context.Context;
import dev.playhead.context.Settings;
import dev.playhead.row.AudienceRow;
import dev.playhead.row.FitRow;
import dev.playhead.row.ObjectSummaryRow;
import dev.playhead.row.QuantileRow;
import dev.playhead.row.RenditionRow;
import dev.playhead.row.TimelineRow;
import dev.playhead.row.VideoRow;
import dev.playhead.table.Table;
import dev.playhead.table.TableReader;
import dev.playhead.table.Tables;
import dev.playhead.table.ViewingTables;
import dev.playhead.tasks.Producer;
import dev.playhead.trace.CatalogueEntry;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Period;
import dev.playhead.trace.Play;
import dev.playhead.trace.Rules;
import dev.playhead.trace.VideoFacts;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.Manifest;
import dev.playhead.workspace.Queries;
import dev.playhead.workspace.Runs;
import dev.playhead.workspace.Workspace;
import dev.playhead.workspace.events.Downloaders;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Derives sessions, seeks, loops, popularity, load, distributions and fits from a workspace's
 * plays, and reuse, sizes and working sets from its requests.
 */
public final class Characterize {
  private final Context context;
  private final String directory;

  /**
   * The audience in all.
   *
   * @param period in which its sessions start, in words; empty for the whole log
   * @param filters the filters of courses, videos and servers, as they were typed
   * @param objects the row of {@code object_summary}, or none without requests
   */
  public record Result(
      long sessions,
      double watchedSeconds,
      long seeks,
      long loops,
      List<FitRow> fits,
      String period,
      String filters,
      List<ObjectSummaryRow> objects) {}

  public Characterize(Context context, String workspace) {
    this.context = context;
    directory = workspace;
  }

  public Result execute() throws IOException {
    Settings settings = context.settings();
    double segmentSeconds = settings.seconds("characterize.segment");
    double loopOverlap = settings.share("characterize.loop-overlap");
    int leastSamples = settings.integer("characterize.least-samples", 2, Integer.MAX_VALUE);
    int videoEvents = settings.integer("ingest.video-events", 1, Integer.MAX_VALUE);
    long gapMicros = Micros.of(settings.seconds("characterize.gap"));
    Cohort.Filters filters = Cohort.Filters.of(settings);
    Period period = filters.period();
    int mostRequests = settings.integer("characterize.object-requests", 1, Integer.MAX_VALUE);
    Workspace workspace = Workspace.open(context, directory);
    try (Change change = workspace.change()) {
      Manifest manifest = workspace.manifest();
      JavaSparkContext spark = context.begin("Finding sessions, seeks and loops");
      Queries queries = new Queries(context, spark, manifest.totals());
      Set<String> downloaders = Downloaders.leaveOut(queries, workspace);
      Cohort cohort = Cohort.of(filters, queries, workspace);
      Views.define(queries, workspace, cohort);
      Survey survey = Survey.of(queries, manifest.totals(), cohort, gapMicros);
      Coverage covered = survey.chosen();
      CoveredSteps steps = CoveredSteps.ofTimeline(covered);
      AnalysisOutput.Options options =
          new AnalysisOutput.Options(
              manifest.rules(), survey.log(), steps, segmentSeconds, loopOverlap);
      List<CatalogueEntry> catalogue = workspace.read(Tables.CATALOGUE);
      List<RenditionRow> renditions = workspace.read(Tables.RENDITIONS);
      List<Producer<Play>> plays =
          StartFilter.plays(workspace.rows(Tables.PLAYS), cohort, downloaders);

      Traffic traffic = Traffic.measure(spark, queries, workspace, renditions, cohort, steps);
      AudienceSums findings =
          VideoTasks.run(
              spark,
              manifest.totals(),
              videos(catalogue, renditions, traffic, manifest.rules()),
              plays,
              change.staging(),
              options,
              videoEvents);
      Concurrency crowd = new Concurrency(queries, options.log(), steps);
      Viewers viewers =
          Viewers.count(queries, workspace, files(ViewingTables.SESSIONS, change, findings));
      findings.of(Metric.INTER_ARRIVAL).add(crowd.interArrival);
      findings.load.add(traffic.load);

      change.replace(AnalysisOutput.TABLES, findings.files);
      change.add(
          ViewingTables.VIDEOS,
          unwatched(workspace, change, findings).stream()
              .filter(row -> cohort.hasVideo(row.video()))
              .toList());
      List<ObjectSummaryRow> objects =
          ObjectAnalysis.write(ObjectHistograms.of(queries, workspace, mostRequests), change);
      List<FitRow> fits = writeFits(change, findings, leastSamples);
      change.write(ViewingTables.HOTSPOTS, findings.of(Habit.REPLAY).hotspots());
      change.write(
          ViewingTables.DROPOFFS,
          Stream.of(Habit.LEAVE, Habit.SKIP)
              .flatMap(habit -> findings.of(habit).dropoffs().stream())
              .toList());
      change.write(ViewingTables.COURSES, viewers.courses());
      change.write(ViewingTables.LADDER, traffic.ladder.rows());
      change.write(ViewingTables.LOAD, findings.load.rows(covered));
      change.write(ViewingTables.TIMELINE, timeline(steps, findings, traffic, crowd));
      change.write(
          ViewingTables.AUDIENCE,
          List.of(
              new AudienceRow(
                  period.fromMicros() == Long.MIN_VALUE ? null : period.fromMicros(),
                  period.untilMicros() == Long.MAX_VALUE ? null : period.untilMicros(),
                  covered.firstMicros(),
                  covered.lastMicros(),
                  Micros.toSeconds(covered.micros()),
                  covered.stretches().size() - 1,
                  survey.sessions,
                  viewers.count(),
                  findings.cutSessions,
                  traffic.cmcdSessions,
                  traffic.stalledSessions,
                  Micros.toSeconds(traffic.startupMicros) / traffic.startups,
                  cohort.filters().isEmpty() ? null : cohort.filters())));
      Runs.record(change, "characterize", settings, List.of("characterize"));
      change.commit();
      return new Result(
          survey.sessions,
          findings.watchedSeconds,
          findings.seeks,
          findings.loops,
          fits,
          period.text(),
          cohort.filters(),
          objects);
    }
  }

  private static List<VideoTasks.Video> videos(
      List<CatalogueEntry> catalogue, List<RenditionRow> renditions, Traffic traffic, Rules rules) {
    Map<String, Double> segmentSeconds =
        renditions.stream()
            .filter(row -> row.segmentSeconds() > 0)
            .collect(
                Collectors.toMap(RenditionRow::video, RenditionRow::segmentSeconds, Math::max));
    Traffic.OfVideo none = new Traffic.OfVideo();
    return catalogue.stream()
        .map(
            entry ->
                new VideoTasks.Video(
                    entry,
                    traffic.videos.getOrDefault(entry.video(), none),
                    segmentSeconds.getOrDefault(entry.video(), rules.segmentSeconds())))
        .toList();
  }

  /** Rows for the titles of the catalogue file that have no session. */
  private static List<VideoRow> unwatched(Workspace workspace, Change change, AudienceSums findings)
      throws IOException {
    Map<String, VideoFacts> listed = new TreeMap<>();
    workspace.read(Tables.LISTING).forEach(facts -> listed.put(facts.video(), facts));
    for (Location file :
        listed.isEmpty() ? List.<Location>of() : files(ViewingTables.VIDEOS, change, findings)) {
      TableReader.read(ViewingTables.VIDEOS, file.file(), row -> listed.remove(row.video()));
    }
    double none = Double.NaN;
    return listed.values().stream()
        .map(
            facts ->
                new VideoRow(
                    facts.video(),
                    facts.title(),
                    facts.lengthSeconds(),
                    0,
                    0,
                    0,
                    0,
                    0,
                    facts.course(),
                    0L,
                    0L,
                    none,
                    none,
                    none,
                    none,
                    false,
                    null))
        .toList();
  }

  private static List<Location> files(Table<?> table, Change change, AudienceSums findings) {
    return findings.files.stream()
        .filter(file -> file.table().equals(table.name()))
        .map(file -> change.staging().child(file.file()))
        .toList();
  }

  private static List<FitRow> writeFits(Change change, AudienceSums findings, int leastSamples)
      throws IOException {
    List<Supplier<Fitted>> work = new ArrayList<>();
    List<QuantileRow> quantiles = new ArrayList<>();
    for (Metric metric : Metric.values()) {
      Histogram histogram = findings.of(metric);
      quantiles.addAll(histogram.quantiles(metric.label()));
      work.add(() -> Fits.of(metric.label(), histogram, leastSamples));
    }
    work.add(() -> PopularityFits.of(findings.sessionsPerVideo, leastSamples));
    List<Fitted> fitted = work.parallelStream().map(Supplier::get).toList();
    List<FitRow> fits = fitted.stream().flatMap(metric -> metric.fits().stream()).toList();
    change.write(ViewingTables.DISTRIBUTIONS, quantiles);
    change.write(ViewingTables.FITS, fits);
    change.write(
        ViewingTables.FIT_CURVES,
        fitted.stream().flatMap(metric -> metric.curves().stream()).toList());
    return fits;
  }

  private static List<TimelineRow> timeline(
      CoveredSteps steps, AudienceSums findings, Traffic traffic, Concurrency crowd) {

    return IntStream.range(0, steps.count())
        .mapToObj(
            step ->
                new TimelineRow(
                    steps.start(step),
                    steps.seconds(),
                    crowd.arrivals[step],
                    findings.playingSeconds[step] / steps.seconds(),
                    crowd.peaks[step],
                    (findings.requests[step] + traffic.requests[step]) / steps.seconds(),
                    SessionAnalysis.tidy(findings.workingSeconds[step]),
                    Math.round(findings.workingBytes[step])))
        .toList();
  }
}
