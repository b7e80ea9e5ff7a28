package dev.playhead.characterize;

import dev.playhead.row.RenditionRow;
import dev.playhead.table.Tables;
import dev.playhead.tasks.BroadcastValue;
import dev.playhead.tasks.Producer;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.Request;
import dev.playhead.workspace.Queries;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaSparkContext;

/** What an HTTP log or a trace shows apart from its plays. */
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
      Queries queries,
      Workspace workspace,
      List<RenditionRow> renditions,
      Cohort cohort,
      CoveredSteps steps)
      throws IOException {
    Traffic all = new Traffic(steps.count());
    Totals totals = workspace.manifest().totals();
    if (totals.loggedRequests() == 0) {
      return all;
    }
    BroadcastValue<Rungs> rungs = new BroadcastValue<>(spark, new Rungs(renditions));
    List<Producer<Request>> requests =
        StartFilter.requests(
            workspace.rowsWithout(Tables.REQUESTS, RequestScan.UNUSED_COLUMNS, null), cohort);
    Tasks.map(spark, requests, part -> RequestScan.of(part, rungs.value(), steps))
        .forEach(all::add);
    if (!renditions.isEmpty()) {
      TrafficQueries rest = new TrafficQueries(queries, rungs.value(), cohort, all);
      rest.addFootprints(workspace);
      rest.addEvents();
    }
    return all;
  }

  OfVideo of(String video) {
    return videos.computeIfAbsent(video, unused -> new OfVideo());
  }

  /** Adds what a {@link RequestScan} has found. */
  private void add(Traffic other) {
    other.videos.forEach((video, theirs) -> of(video).bytes += theirs.bytes);
    ladder.add(other.ladder);
    load.add(other.load);
    for (int step = 0; step < other.requests.length; step++) {
      requests[step] += other.requests[step];
    }
  }
}
