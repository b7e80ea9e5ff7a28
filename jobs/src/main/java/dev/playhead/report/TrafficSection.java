package dev.playhead.report;

import dev.playhead.row.ConcurrencyRow;
import dev.playhead.row.DeviceRow;
import dev.playhead.row.FindingRow;
import dev.playhead.row.IncidentRow;
import dev.playhead.row.ServiceRow;
import dev.playhead.table.Tables;
import dev.playhead.table.TrafficTables;
import dev.playhead.tasks.Producer;
import dev.playhead.trace.Units;
import dev.playhead.workspace.findings.Finding;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;

/**
 * What really happened on the servers: the first answer for a server's log, and the section
 * Servers.
 */
final class TrafficSection {

  private TrafficSection() {}

  static void add(Page page) throws IOException {
    List<ServiceRow> service = page.workspace.read(TrafficTables.SERVICE);
    if (service.isEmpty()) {
      return;
    }
    ServiceRow all = service.get(0);
    List<IncidentRow> incidents = page.workspace.read(TrafficTables.INCIDENTS);
    List<FindingRow> findings =
        page.workspace.read(Tables.FINDINGS).stream().filter(Finding.Kind::isOfTraffic).toList();
    MissSums misses = MissSums.of(page);
    addTiles(page, all, incidents.size());
    summarize(page, all, incidents.size());
    page.findings.addAll(TrafficSentences.ofService(all));
    page.findings.addAll(TrafficSentences.ofIncidents(incidents, page::time));
    page.findings.addAll(TrafficSentences.ofCache(misses.byCause(), findings));

    List<Block> blocks =
        new ArrayList<>(
            page.grid(
                "Incidents",
                "",
                List.of("kind", "from", "until", "what happened"),
                incidents,
                row ->
                    List.of(
                        TableCell.of(row.kind()),
                        TableCell.time(row.fromTimeMicros(), page::time),
                        TableCell.time(row.untilTimeMicros(), page::time),
                        TableCell.of(row.text()))));
    blocks.addAll(TrafficCharts.of(page));
    blocks.addAll(servers(page, service));
    blocks.addAll(misses.blocks(page));
    blocks.addAll(
        page.grid(
            "What the log shows of the cache",
            "",
            List.of("finding"),
            findings,
            row -> List.of(TableCell.of(row.text()))));
    blocks.addAll(
        Page.choice(
            "The busiest",
            Stream.of(channels(page), clients(page, all), devices(page))
                .flatMap(List::stream)
                .map(grid -> new Block.Alternative(((Block.Grid) grid).title(), List.of(grid)))
                .toList()));
    page.section("Servers", blocks);
  }

  private static void summarize(Page page, ServiceRow all, int incidents) {
    boolean logsCache = !Double.isNaN(all.offload());
    page.summary.offer(
        Summary.FigurePlace.VOLUME, Units.formatBytes((double) all.sentBytes()), "served");
    page.summary.offer(
        Summary.FigurePlace.OUTCOME,
        logsCache ? Units.formatPercent(all.offload()) : Units.formatCount(all.errors()),
        logsCache ? "came from the cache (origin offload)" : "server errors");
    String text =
        "The servers answered "
            + Units.formatCount(all.requests(), "request")
            + ", with "
            + (all.errors() == 0
                ? "no server error"
                : Units.formatCount(all.errors(), "server error"))
            + " and "
            + (incidents == 0 ? "no incident" : Units.formatCount(incidents, "incident"))
            + (all.stalledSessions() == 0
                ? ""
                : ", and an estimated "
                    + Page.percent((double) all.stalledSessions(), (double) all.timedSessions())
                    + " of sessions stalled")
            + ".";
    page.summary.offer(
        Summary.SentencePlace.EVENTS,
        new Summary.Sentence("Servers", text, false, Summary.Link.to("What happened", "Servers")));
  }

  private static void addTiles(Page page, ServiceRow all, int incidents) {
    page.tile(Units.formatBytes((double) all.sentBytes()), "served");
    if (!Double.isNaN(all.offload())) {
      page.tile(Units.formatPercent(all.offload()), "origin offload");
    }
    page.tile(Units.formatCount(all.errors()), "server errors");
    if (all.timedSessions() > 0) {
      page.tile(
          Page.percent((double) all.stalledSessions(), (double) all.timedSessions()),
          "of sessions stall (estimate)");
    }
    page.tile(Units.formatCount(incidents), incidents == 1 ? "incident" : "incidents");
  }

  private static List<Block> servers(Page page, List<ServiceRow> service) {
    return page.grid(
        "By server",
        "Stalls are estimated from the time that requests took.",
        List.of(
            "server",
            "requests",
            "sent",
            "from origin",
            "offload",
            "hit ratio",
            "of playlists",
            "errors",
            "missing",
            "mean time",
            "sessions that stall"),
        service,
        row ->
            List.of(
                TableCell.of(row.server() == null ? "all" : Page.name(row.server())),
                TableCell.count(row.requests()),
                TableCell.bytes(row.sentBytes()),
                TableCell.bytes(Double.isNaN(row.offload()) ? null : row.originBytes()),
                TableCell.percent(row.offload()),
                TableCell.percent(row.hitRatio()),
                TableCell.percent(row.playlistHitRatio()),
                TableCell.count(row.errors()),
                TableCell.count(row.missing()),
                TableCell.seconds(row.meanElapsedSeconds()),
                TableCell.percent(row.stalledSessions(), row.timedSessions())));
  }

  private static List<Block> channels(Page page) throws IOException {
    List<List<Peak>> parts = page.scans.summarize(TrafficTables.CONCURRENCY, Peak::highest);
    Set<String> listed = new HashSet<>();
    return page.grid(
        "Viewers at once",
        "The table concurrency has each video over time.",
        List.of("video", "peak", "when"),
        parts.stream()
            .flatMap(List::stream)
            .sorted(Peak.ORDER)
            .filter(row -> listed.add(row.video()))
            .toList(),
        row ->
            List.of(
                TableCell.of(Page.name(row.video())),
                TableCell.count(row.viewers()),
                TableCell.time(row.timeMicros(), page::time)));
  }

  /** A video's busiest step. */
  private record Peak(String video, long timeMicros, long viewers) implements Serializable {
    static final Comparator<Peak> ORDER =
        Comparator.comparingLong((Peak peak) -> -peak.viewers)
            .thenComparingLong(Peak::timeMicros)
            .thenComparing(Peak::video);

    static List<Peak> highest(Producer<ConcurrencyRow> rows) throws IOException {
      Map<String, Peak> peaks = new HashMap<>();
      rows.produce(
          row ->
              peaks.merge(
                  row.video(),
                  new Peak(row.video(), row.timeMicros(), row.peakViewers()),
                  BinaryOperator.minBy(ORDER)));
      // One more than a table holds tells it that there are more.
      return peaks.values().stream().sorted(ORDER).limit(Page.MOST_ROWS + 1).toList();
    }
  }

  private static List<Block> clients(Page page, ServiceRow all) throws IOException {
    return page.grid(
        "Clients",
        "Each is the hash of an address.",
        List.of("client", "sent", "share", "requests", "downloads whole titles"),
        page.workspace.read(TrafficTables.CLIENTS),
        row ->
            List.of(
                TableCell.of(Page.name(row.client())),
                TableCell.bytes(row.sentBytes()),
                TableCell.percent(row.sentBytes(), all.sentBytes()),
                TableCell.count(row.requests()),
                TableCell.of(row.downloader() ? "yes" : "no")));
  }

  private static List<Block> devices(Page page) throws IOException {
    return page.grid(
        "Players and devices",
        "",
        List.of("player", "system", "device", "viewers", "requests", "sent"),
        page.workspace.read(TrafficTables.DEVICES).stream()
            .sorted(
                Comparator.comparingLong((DeviceRow row) -> -row.sentBytes())
                    .thenComparing(DeviceRow::toString))
            .toList(),
        row ->
            List.of(
                TableCell.of(row.player()),
                TableCell.of(row.system()),
                TableCell.of(row.device()),
                TableCell.count(row.viewers()),
                TableCell.count(row.requests()),
                TableCell.bytes(row.sentBytes())));
  }
}
