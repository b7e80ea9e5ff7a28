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
                    TableCell.of(row.label()),
                    TableCell.of(row.edgeSize()),
                    TableCell.of(
                        row.sharedLabel() == null || row.sharedLabel().equals(row.label())
                            ? row.sharedSize()
                            : row.sharedLabel() + ", " + row.sharedSize()),
                    TableCell.ratio(row.edgeMissRatio()),
                    TableCell.ratio(row.sharedMissRatio()),
                    TableCell.ratio(row.missRatio()),
                    TableCell.bytes(row.originBytes()))));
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
                    TableCell.of(row.scheme()),
                    TableCell.of(row.memory()),
                    TableCell.of(row.diskBandwidth()),
                    TableCell.count(row.peakStreams()),
                    TableCell.number(row.meanStreams()),
                    TableCell.seconds(row.meanWaitSeconds()),
                    TableCell.bytes(row.singleStagingBytes()),
                    TableCell.seconds(row.seekDelaySeconds()))));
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
                    TableCell.of(row.strategy()),
                    TableCell.seconds(row.latencySeconds()),
                    TableCell.of(row.rho(), "number", Units::plain),
                    TableCell.count(row.lateFrames()),
                    TableCell.seconds(row.stallSeconds()),
                    TableCell.bytes(row.wastedBytes()),
                    TableCell.bytes(row.bufferBytes()),
                    TableCell.count(row.refusedPlans()))));
    page.section("Origin", blocks);
  }
}
