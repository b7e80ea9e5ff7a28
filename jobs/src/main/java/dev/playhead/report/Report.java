package dev.playhead.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.playhead.api.Internal;
import dev.playhead.context.Context;
import dev.playhead.row.AudienceRow;
import dev.playhead.row.VideoRow;
import dev.playhead.table.CacheTables;
import dev.playhead.table.ValueText;
import dev.playhead.table.ViewingTables;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Period;
import dev.playhead.trace.Units;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.Manifest;
import dev.playhead.workspace.TableScans;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.io.InputStream;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Writes {@code report.html} from whichever tables the workspace has. Only large tables need Spark.
 */
public final class Report {
  /** With the chart library, the file stays under 10 MB. */
  private static final int MOST_DATA_BYTES = 8_000_000;

  private static final String CHARTS =
      "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";

  private final Context context;
  private final String directory;

  public Report(Context context, String workspace) {
    this.context = context;
    directory = workspace;
  }

  /** Keeps a report that is there from going stale. */
  @Internal
  public void refresh() throws IOException {
    if (Location.of(context, directory).child(Workspace.REPORT).exists()) {
      var unused = execute();
    }
  }

  /** Returns the report's path. */
  public String execute() throws IOException {
    Workspace workspace = Workspace.open(context, directory);
    // Under the lock no command can change a table, or leave this report stale as it is written.
    try (Change unused = workspace.change()) {
      return write(workspace);
    }
  }

  private String write(Workspace workspace) throws IOException {
    String data = data(build(workspace, 1));
    for (int divisor = 2;
        data.getBytes(UTF_8).length > MOST_DATA_BYTES && divisor <= 1024;
        divisor *= 2) {
      data = data(build(workspace, divisor));
    }
    Map<String, String> parts =
        Map.of(
            "style",
            resource("/playhead/report/report.css"),
            "charts",
            resource(CHARTS),
            "script",
            resource("/playhead/report/report.js"),
            "data",
            data);
    String html =
        Pattern.compile("\\{\\{(\\w+)\\}\\}")
            .matcher(resource("/playhead/report/report.html"))
            .replaceAll(slot -> Matcher.quoteReplacement(requireNonNull(parts.get(slot.group(1)))));
    Location file = workspace.root().child(Workspace.REPORT);
    file.write(html.getBytes(UTF_8));
    return file.toString();
  }

  private Page build(Workspace workspace, int divisor) throws IOException {
    Page page = new Page(new TableScans(context, workspace), divisor);
    List<VideoRow> videos =
        workspace.read(ViewingTables.VIDEOS).stream()
            .sorted(
                Comparator.comparingLong(VideoRow::sessions)
                    .reversed()
                    .thenComparing(VideoRow::video))
            .toList();
    Totals totals = page.manifest.totals();
    long sessions = totals.sessions();
    for (AudienceRow audience : workspace.read(ViewingTables.AUDIENCE)) {
      sessions = audience.sessions();
      Period period =
          new Period(
              Objects.requireNonNullElse(audience.fromTimeMicros(), Long.MIN_VALUE),
              Objects.requireNonNullElse(audience.untilTimeMicros(), Long.MAX_VALUE));
      if (!period.isAlways()) {
        page.findings.add(
            "The statistics of viewing cover the "
                + Units.formatCount(sessions, "session")
                + " with a start "
                + period.text()
                + ". The simulations cover the whole log.");
      }
    }
    if (totals.requests() > 0) {
      page.tile(Units.formatCount(sessions), "sessions");
      page.tile(Units.formatCount(totals.videos()), "videos");
      page.tile(
          videos.isEmpty()
              ? "–"
              : Units.formatDuration(videos.stream().mapToDouble(VideoRow::watchedSeconds).sum()),
          "watched");
      page.tile(Units.formatCount(totals.requests()), "block requests");
      page.tile(Units.formatBytes((double) totals.footprint().bytes()), "footprint");
    }
    SizingSection.add(page);
    CacheSection.add(page);
    DistributionSection.add(page);
    VideoSection.add(page, videos);
    TimeSection.add(page, videos);
    TuningSection.add(page);
    OriginSection.add(page);
    PaperSections.add(page);
    QualitySection.add(page);
    if (totals.requests() > 0
        && !(workspace.has(ViewingTables.VIDEOS) && workspace.has(CacheTables.RESULTS))) {
      page.omissions.add(
          "Run 'playhead "
              + (workspace.has(ViewingTables.VIDEOS) ? "simulate" : "characterize")
              + "' on this workspace for more.");
    }
    return page;
  }

  /** JSON that cannot end its script element, whatever a log holds. */
  private static String data(Page page) {
    return ValueText.json(
            new Content(
                subtitle(page.manifest), page.findings, page.tiles, page.sections, page.omissions))
        .replace("<", "\\u003c");
  }

  record Content(
      String subtitle,
      List<String> findings,
      List<List<String>> tiles,
      List<Page.Section> sections,
      Set<String> omissions) {}

  private static String subtitle(Manifest manifest) {
    Totals totals = manifest.totals();
    List<String> files =
        manifest.inputs().stream()
            .map(file -> Page.name(file.substring(file.lastIndexOf('/') + 1)))
            .toList();
    String source =
        manifest.synthetic() != null
            ? "Synthetic data: " + manifest.synthetic()
            : files.size() <= 3
                ? String.join(", ", files)
                : Units.formatCount(files.size(), "log file");
    DateTimeFormatter day =
        DateTimeFormatter.ofPattern("d MMM yyyy", Locale.ENGLISH).withZone(ZoneOffset.UTC);
    return totals.requests() == 0
        ? source
        : source
            + " · "
            + Stream.of(totals.firstMicros(), totals.lastMicros())
                .map(time -> day.format(Micros.toInstant(time)))
                .distinct()
                .collect(joining(" to "));
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = requireNonNull(Report.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
