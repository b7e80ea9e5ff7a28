package dev.playhead.characterize;

import dev.playhead.characterize.fit.Fits;
import dev.playhead.characterize.fit.Fitted;
import dev.playhead.characterize.fit.Histogram;
import dev.playhead.characterize.fit.PopularityFits;
import dev.playhead.context.Context;
import dev.playhead.row.AudienceRow;
import dev.playhead.row.FitRow;
import dev.playhead.row.TimelineRow;
import dev.playhead.table.Tables;
import dev.playhead.table.ViewingTables;
import dev.playhead.tasks.Producer;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Period;
import dev.playhead.trace.Play;
import dev.playhead.trace.Request;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Manifest;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;

/** Derives sessions, seeks, loops, popularity, distributions and fits from a workspace's plays. */
public final class Characterize {
  private final Context context;
  private final String directory;

  /**
   * The audience in all.
   *
   * @param period in which its sessions start, in words; empty for the whole log
   */
  public record Result(
      long sessions,
      double watchedSeconds,
      long seeks,
      long loops,
      List<FitRow> fits,
      String period) {
    public Result(long sessions, double watchedSeconds, long seeks, long loops, List<FitRow> fits) {
      this(sessions, watchedSeconds, seeks, loops, fits, "");
    }
  }

  public Characterize(Context context, String workspace) {
    this.context = context;
    directory = workspace;
  }

  public Result execute() throws IOException {
    double segmentSeconds = context.settings().seconds("characterize.segment");
    double loopOverlap = context.settings().share("characterize.loop-overlap");
    int leastSamples =
        context.settings().integer("characterize.least-samples", 2, Integer.MAX_VALUE);
    long gapMicros = Micros.of(context.settings().seconds("characterize.gap"));
    Period period = period();
    Workspace workspace = Workspace.open(context, directory);
    try (Change change = workspace.change()) {
      Manifest manifest = workspace.manifest();
      JavaSparkContext spark = context.begin("Finding sessions, seeks and loops");
      Survey survey = Survey.of(spark, workspace, period, gapMicros);
      Coverage covered = survey.chosen();
      CoveredSteps steps = CoveredSteps.ofTimeline(covered);
      AnalysisOutput.Options options =
          new AnalysisOutput.Options(
              manifest.rules(), survey.log(), steps, segmentSeconds, loopOverlap);
      List<Producer<Play>> plays = StartFilter.plays(workspace.rows(Tables.PLAYS), period);
      AudienceSums findings =
          VideoTasks.run(
              spark,
              workspace,
              plays,
              change.staging(),
              options,
              context.settings().integer("ingest.video-events", 1, Integer.MAX_VALUE));
      Concurrency crowd = Concurrency.measure(spark, plays, survey.plays, options.log(), steps);
      findings.of(Metric.INTER_ARRIVAL).add(crowd.interArrival);
      if (manifest.totals().loggedRequests() > 0) {
        Tasks.map(
                spark,
                StartFilter.requests(workspace.rows(Tables.REQUESTS), period),
                requests -> count(requests, steps))
            .forEach(findings::add);
      }

      List<Fitted> fitted = fit(findings, leastSamples);
      List<FitRow> fits = fitted.stream().flatMap(own -> own.fits().stream()).toList();
      change.replace(AnalysisOutput.TABLES, findings.files);
      change.write(ViewingTables.FITS, fits);
      change.write(
          ViewingTables.FIT_CURVES, fitted.stream().flatMap(own -> own.curves().stream()).toList());
      change.write(
          ViewingTables.DISTRIBUTIONS,
          Arrays.stream(Metric.values())
              .flatMap(metric -> findings.of(metric).quantiles(metric.label()).stream())
              .toList());
      change.write(ViewingTables.HOTSPOTS, findings.rankedHotspots());
      change.write(ViewingTables.TIMELINE, timeline(steps, findings, crowd));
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
                  survey.sessions)));
      change.commit();
      return new Result(
          survey.sessions,
          findings.watchedSeconds,
          findings.seeks,
          findings.loops,
          fits,
          period.text());
    }
  }

  private static List<Fitted> fit(AudienceSums findings, int leastSamples) {
    List<Supplier<Fitted>> fits = new ArrayList<>();
    for (Metric metric : Metric.values()) {
      Histogram histogram = findings.of(metric);
      fits.add(() -> Fits.of(metric.label(), histogram, leastSamples));
    }
    fits.add(() -> PopularityFits.of(findings.sessionsPerVideo, leastSamples));
    return fits.parallelStream().map(Supplier::get).toList();
  }

  private Period period() {
    return Period.parse(
        context.settings().text("characterize.from"),
        context.settings().text("characterize.until"),
        ZoneOffset.UTC);
  }

  private static AudienceSums count(Producer<Request> requests, CoveredSteps steps)
      throws IOException {
    AudienceSums findings = new AudienceSums(steps);
    requests.produce(
        request ->
            findings.requests[steps.at(request.timeMicros())] += request.piece() == null ? 1 : 0);
    return findings;
  }

  private static List<TimelineRow> timeline(
      CoveredSteps steps, AudienceSums findings, Concurrency crowd) {
    long[] peaks = crowd.peaks();
    return IntStream.range(0, steps.count())
        .mapToObj(
            step ->
                new TimelineRow(
                    steps.start(step),
                    steps.seconds(),
                    crowd.arrivals[step],
                    findings.playingSeconds[step] / steps.seconds(),
                    peaks[step],
                    findings.requests[step] / steps.seconds(),
                    SessionAnalysis.tidy(findings.workingSeconds[step]),
                    Math.round(findings.workingBytes[step])))
        .toList();
  }
}
