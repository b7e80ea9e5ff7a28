package dev.playhead.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.playhead.api.InputException;
import dev.playhead.api.Internal;
import dev.playhead.context.Context;
import dev.playhead.row.VideoRow;
import dev.playhead.table.ValueText;
import dev.playhead.table.ViewingTables;
import dev.playhead.trace.Units;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.Manifest;
import dev.playhead.workspace.TableScans;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.io.InputStream;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Writes {@code report.html} from whichever tables the workspace has. Only large tables need Spark.
 */
public final class Report {
  /** With the chart library, the file stays under 5 MB. */
  private static final int MOST_DATA_BYTES = 3_900_000;

  private static final String CHARTS =
      "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";

  private static final List<String> SCRIPTS =
      List.of(
          "text.js",
          "clock.js",
          "export.js",
          "plot.js",
          "axes.js",
          "lines.js",
          "grids.js",
          "tables.js",
          "videos.js",
          "page.js");
  private static final Pattern ZONE =
      Pattern.compile("<meta name=\"time-zone\" content=\"([^\"]+)\">");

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
    return executeWithSummary().path();
  }

  /** Where the report is, and what its first screen says. */
  @Internal
  public record Written(String path, Summary summary) {}

  @Internal
  public Written executeWithSummary() throws IOException {
    Workspace workspace = Workspace.open(context, directory);
    // Under the lock no command can change a table, or leave this report stale as it is written.
    try (Change unused = workspace.change()) {
      return write(workspace);
    }
  }

  private Written write(Workspace workspace) throws IOException {
    Location file = workspace.root().child(Workspace.REPORT);
    ZoneId zone = zone(file, workspace.manifest());
    Page whole = build(workspace, zone, 1);
    String data = data(whole);
    StringBuilder script = new StringBuilder();
    for (String name : SCRIPTS) {
      script.append(resource("/playhead/report/" + name));
    }
    for (int divisor = 2;
        data.getBytes(UTF_8).length > MOST_DATA_BYTES && divisor <= 1024;
        divisor *= 2) {
      data = data(build(workspace, zone, divisor));
    }
    Map<String, String> parts =
        Map.of(
            "style",
            resource("/playhead/report/report.css"),
            "charts",
            resource(CHARTS),
            "script",
            script.toString(),
            "zone",
            zone.getId(),
            "data",
            data);
    String html =
        Pattern.compile("\\{\\{(\\w+)\\}\\}")
            .matcher(resource("/playhead/report/report.html"))
            .replaceAll(slot -> Matcher.quoteReplacement(requireNonNull(parts.get(slot.group(1)))));
    file.write(html.getBytes(UTF_8));
    return new Written(file.toString(), whole.summary.build());
  }

  /**
   * The zone that was asked for, or else that of the report which this one replaces, or else the
   * log's.
   */
  private ZoneId zone(Location earlier, Manifest manifest) throws IOException {
    if (context.settings().has("report.timezone")) {
      return context.settings().get("report.timezone", Report::parseZone);
    }
    Matcher stated = ZONE.matcher(earlier.exists() ? new String(earlier.read(), UTF_8) : "");
    String logs = manifest.reading() == null ? "" : manifest.reading().timezone();
    try {
      return parseZone(stated.find() ? stated.group(1) : logs.isEmpty() ? "UTC" : logs);
    } catch (InputException e) {
      return parseZone("UTC");
    }
  }

  /** In the form that browsers know: a region, an offset, or UTC. */
  private static ZoneId parseZone(String text) {
    try {
      ZoneId zone = ZoneId.of(text).normalized();
      return zone.equals(ZoneOffset.UTC) ? ZoneId.of("UTC") : zone;
    } catch (DateTimeException e) {
      throw new InputException(
          "'" + text + "' is no time zone. Give one such as Europe/Berlin or +05:30.", e);
    }
  }

  private Page build(Workspace workspace, ZoneId zone, int divisor) throws IOException {
    Page page = new Page(new TableScans(context, workspace), zone, divisor);
    List<VideoRow> videos =
        workspace.read(ViewingTables.VIDEOS).stream()
            .sorted(
                Comparator.comparingLong(VideoRow::sessions)
                    .reversed()
                    .thenComparing(VideoRow::video))
            .toList();
    Totals totals = page.manifest.totals();

    SourceFindings.add(page);
    QualitySection.add(page);
    page.answer("What was read");
    int quality = page.sections.size();
    int read = page.answers.size();
    TrafficSection.add(page);
    page.answer("What the servers did");
    // A server's log leads with what happened there.
    Collections.rotate(page.answers, -read);

    page.workspace.read(ViewingTables.AUDIENCE).stream()
        .filter(audience -> audience.filters() != null)
        .forEach(
            audience ->
                page.findings.add(
                    "These statistics are only for "
                        + Page.name(requireNonNull(audience.filters()))
                        + "."));
    DistributionSection.findings(page);
    VideoSection.add(page, videos);
    TimeSection.add(page, videos);
    RenditionSection.add(page);
    DistributionSection.add(page);
    ObjectSection.add(page);
    if (totals.sessions() > 0 && videos.isEmpty()) {
      page.findings.add("Run 'playhead characterize' on this workspace to find out.");
    }
    page.answer("How people watch");

    boolean opensWithCache = SizingSection.add(page);
    page.keepInSight();
    CacheSection.add(page);
    TuningSection.add(page, videos);
    OriginSection.add(page);
    page.answer("What to do about the cache");
    if (opensWithCache) {
      Collections.rotate(page.answers, 1);
    }

    PaperSections.add(page);
    page.answer("What the papers claim");
    // The flaws in full are for looking up, so they go last.
    Collections.rotate(page.sections, -quality);
    return page;
  }

  /** JSON that cannot end its script element, whatever a log holds. */
  private static String data(Page page) {
    return ValueText.json(
            new Content(
                subtitle(page),
                page.zone.getId(),
                page.hasDates(),
                page.times,
                page.summary.build(),
                page.answers,
                page.sections,
                page.omissions))
        .replace("<", "\\u003c");
  }

  record Content(
      String subtitle,
      String zone,
      boolean hasDates,
      Map<String, Long> times,
      Summary summary,
      List<Page.Answer> answers,
      List<Page.Section> sections,
      Set<String> omissions) {}

  private static String subtitle(Page page) {
    Manifest manifest = page.manifest;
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
    return totals.requests() == 0 || !page.hasDates()
        ? source
        : source
            + " · "
            + page.time(totals.firstMicros())
            + " to "
            + page.time(totals.lastMicros());
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = requireNonNull(Report.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
