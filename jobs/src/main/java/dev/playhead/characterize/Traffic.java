package dev.playhead.characterize;

import dev.playhead.row.RenditionRow;
import dev.playhead.table.Tables;
import dev.playhead.tasks.BroadcastValue;
import dev.playhead.tasks.Producer;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.Period;
import dev.playhead.trace.Request;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaSparkContext;

/** What an HTTP log or a trace shows apart from its plays. Traffic of parts adds up. */
final class Traffic implements Serializable {
  private static final long serialVersionUID = 1;

  final Map<String, OfVideo> videos = new HashMap<>();
  final LadderSums ladder = new LadderSums();
  final LoadSums load = new LoadSums();

  /** By step of the timeline. */
  final double[] requests;

  long cmcdSessions;
  long stalledSessions;

  /**
   * The sessions whose start-up was seen from its first request to its end, and their time in it.
   */
  long startups;

  long startupMicros;

  /** One video's share. */
  static final class OfVideo implements Serializable {
    private static final long serialVersionUID = 1;
    long bytes;
    long stalls;
    boolean cmcd;
    boolean live;
  }

  Traffic(int steps) {
    requests = new double[steps];
  }

  static Traffic measure(
      JavaSparkContext spark,
      Workspace workspace,
      List<RenditionRow> renditions,
      Period period,
      CoveredSteps steps)
      throws IOException {
    Traffic all = new Traffic(steps.count());
    Totals totals = workspace.manifest().totals();
    if (totals.loggedRequests() == 0) {
      return all;
    }
    BroadcastValue<Rungs> rungs = new BroadcastValue<>(spark, new Rungs(renditions));
    List<Producer<Request>> requests =
        StartFilter.requests(workspace.rows(Tables.REQUESTS), period);
    Tasks.map(spark, requests, part -> RequestScan.of(part, rungs.value(), steps))
        .forEach(all::add);
    if (!renditions.isEmpty()) {
      RenditionFootprints.measure(spark, requests, rungs, totals.footprint().blocks())
          .forEach(all.ladder::add);
      Tasks.mapInBatches(
              spark,
              workspace.files(Tables.EVENTS),
              file -> EventScan.of(file.file(), rungs.value(), period))
          .forEach(all::add);
    }
    return all;
  }

  OfVideo of(String video) {
    return videos.computeIfAbsent(video, unused -> new OfVideo());
  }

  private void add(Traffic other) {
    other.videos.forEach(
        (video, theirs) -> {
          OfVideo own = of(video);
          own.bytes += theirs.bytes;
          own.stalls += theirs.stalls;
          own.cmcd |= theirs.cmcd;
          own.live |= theirs.live;
        });
    ladder.add(other.ladder);
    load.add(other.load);
    for (int step = 0; step < other.requests.length; step++) {
      requests[step] += other.requests[step];
    }
    cmcdSessions += other.cmcdSessions;
    stalledSessions += other.stalledSessions;
    startups += other.startups;
    startupMicros += other.startupMicros;
  }
}
