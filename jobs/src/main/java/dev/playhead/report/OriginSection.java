package dev.playhead.report;

import dev.playhead.table.CacheTables;
import dev.playhead.table.Tables;
import dev.playhead.trace.Units;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** What reaches the origin: two tiers, the streams that its disk carries, and prefetching. */
final class OriginSection {
  private OriginSection() {}

  static void add(Page page) throws IOException {
    List<Block> blocks = new ArrayList<>();
    blocks.addAll(
        page.grid(
            "Two tiers",
            "A cache at each server, in front of one shared cache.",
            List.of(
                "policy",
                "edge",
                "shared",
                "edge miss ratio",
                "shared miss ratio",
                "both",
                "from origin"),
            page.workspace.read(CacheTables.TIERS),
            row ->
                List.of(
                    row.label(),
                    row.edgeSize(),
                    row.sharedLabel() == null || row.sharedLabel().equals(row.label())
                        ? row.sharedSize()
                        : row.sharedLabel() + ", " + row.sharedSize(),
                    Page.ratio(row.edgeMissRatio()),
                    Page.ratio(row.sharedMissRatio()),
                    Page.ratio(row.missRatio()),
                    Units.formatBytes((double) row.originBytes()))));
    blocks.addAll(
        page.grid(
            "Stream capacity",
            "Streams with a queue that is always full; waits under the log's own arrivals.",
            List.of(
                "scheme",
                "memory",
                "disk",
                "peak streams",
                "mean streams",
                "mean wait",
                "staging",
                "restart after a seek"),
            page.workspace.read(Tables.CAPACITY),
            row ->
                List.of(
                    row.scheme(),
                    row.memory(),
                    row.diskBandwidth(),
                    Units.formatCount(row.peakStreams()),
                    Units.rounded(row.meanStreams()),
                    Units.formatDuration(row.meanWaitSeconds()),
                    Units.formatBytes(row.singleStagingBytes()),
                    Page.orDash(row.seekDelaySeconds(), Units::formatDuration))));
    blocks.addAll(
        page.grid(
            "Prefetching",
            "The log's plays over synthetic frames, on a simulated disk.",
            List.of(
                "strategy",
                "latency",
                "ρ",
                "late frames",
                "stalled",
                "wasted reads",
                "buffer",
                "refused plans"),
            page.workspace.read(Tables.PREFETCH),
            row ->
                List.of(
                    row.strategy(),
                    Units.formatDuration(row.latencySeconds()),
                    Page.orDash(row.rho(), Units::plain),
                    Units.formatCount(row.lateFrames()),
                    Units.formatDuration(row.stallSeconds()),
                    Units.formatBytes((double) row.wastedBytes()),
                    Units.formatBytes((double) row.bufferBytes()),
                    Units.formatCount(row.refusedPlans()))));
    page.section("Origin", blocks);
  }
}
