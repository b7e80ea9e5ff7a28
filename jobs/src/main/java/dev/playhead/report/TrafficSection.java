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
  private static final int MOST_LISTED = 20;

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
    page.findings.addAll(TrafficSentences.ofService(all));
    page.findings.addAll(TrafficSentences.ofIncidents(incidents, page::time));
    page.findings.addAll(TrafficSentences.ofCache(misses.byCause(), findings));

    List<Block> blocks =
        new ArrayList<>(
            page.grid(
                "Incidents",
                "Times are in " + page.zone.getId() + ".",
                List.of("kind", "from", "until", "what happened"),
                incidents,
                row ->
                    List.of(
                        row.kind(),
                        page.time(row.fromTimeMicros()),
                        page.time(row.untilTimeMicros()),
                        row.text())));
    blocks.addAll(TrafficCharts.of(page));
    blocks.addAll(servers(page, service));
    blocks.addAll(misses.blocks(page));
    blocks.addAll(
        page.grid(
            "What the log shows of the cache",
            "",
            List.of("finding"),
            findings,
            row -> List.of(row.text())));
    blocks.addAll(
        Page.choice(
            "The busiest",
            Stream.of(channels(page), clients(page, all), devices(page))
                .flatMap(List::stream)
                .map(grid -> new Block.Alternative(((Block.Grid) grid).title(), List.of(grid)))
                .toList()));
    page.section("Servers", blocks);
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
                row.server() == null ? "all" : Page.name(row.server()),
                Units.formatCount(row.requests()),
                Units.formatBytes((double) row.sentBytes()),
                Double.isNaN(row.offload()) ? "–" : Units.formatBytes((double) row.originBytes()),
                Page.orDash(row.offload(), Units::formatPercent),
                Page.orDash(row.hitRatio(), Units::formatPercent),
                Page.orDash(row.playlistHitRatio(), Units::formatPercent),
                Units.formatCount(row.errors()),
                Units.formatCount(row.missing()),
                Page.orDash(row.meanElapsedSeconds(), Units::formatDuration),
                Page.percent((double) row.stalledSessions(), (double) row.timedSessions())));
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
            .limit(MOST_LISTED)
            .toList(),
        row ->
            List.of(
                Page.name(row.video()),
                Units.formatCount(row.viewers()),
                page.time(row.timeMicros())));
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
      return peaks.values().stream().sorted(ORDER).limit(MOST_LISTED).toList();
    }
  }

  private static List<Block> clients(Page page, ServiceRow all) throws IOException {
    return page.grid(
        "Clients",
        "Each is the hash of an address.",
        List.of("client", "sent", "share", "requests", "downloads whole titles"),
        page.workspace.read(TrafficTables.CLIENTS).stream().limit(MOST_LISTED).toList(),
        row ->
            List.of(
                Page.name(row.client()),
                Units.formatBytes((double) row.sentBytes()),
                Page.percent((double) row.sentBytes(), (double) all.sentBytes()),
                Units.formatCount(row.requests()),
                row.downloader() ? "yes" : "no"));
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
            .limit(MOST_LISTED)
            .toList(),
        row ->
            List.of(
                row.player(),
                row.system(),
                row.device(),
                Units.formatCount(row.viewers()),
                Units.formatCount(row.requests()),
                Units.formatBytes((double) row.sentBytes())));
  }
}
