package dev.playhead.characterize;

import dev.playhead.tasks.Producer;
import dev.playhead.trace.Request;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Counts logged requests by time, video and rendition. A session's requests lie in one file, in
 * order. A query cannot use that, and has to sort them to find the switches, which makes a run over
 * a tenth slower.
 */
final class RequestScan implements Consumer<Request> {
  static final Set<String> UNUSED_COLUMNS =
      Set.of(
          "block",
          "server",
          "cache_hit",
          "input",
          "line",
          "version",
          "offset",
          "client",
          "logged_key",
          "advised_key",
          "object");

  private final Traffic traffic;
  private final Rungs rungs;
  private final CoveredSteps steps;

  /** The picture that each of the present video's sessions last asked for. */
  private final Map<String, Rungs.Rung> pictures = new HashMap<>();

  private String video = "";

  private RequestScan(Rungs rungs, CoveredSteps steps) {
    this.rungs = rungs;
    this.steps = steps;
    traffic = new Traffic(steps.count());
  }

  static Traffic of(Producer<Request> requests, Rungs rungs, CoveredSteps steps)
      throws IOException {
    RequestScan scan = new RequestScan(rungs, steps);
    requests.produce(scan);
    return scan.traffic;
  }

  @Override
  public void accept(Request request) {
    if (!request.video().equals(video)) {
      video = request.video();
      pictures.clear();
    }
    int count = request.piece() == null ? 1 : 0;
    long bytes = request.blocks() * request.bytes();
    traffic.requests[steps.at(request.timeMicros())] += count;
    traffic.load.addRequest(request.timeMicros(), count, bytes);
    traffic.of(video).bytes += bytes;
    Rungs.Rung rung = rungs.of(video, request.rendition());
    if (rung == null) {
      return;
    }
    LadderSums.Counts counts = traffic.ladder.of(rung.name(), rung.audio());
    counts.requests += count;
    counts.bytes += bytes;
    if (!Double.isNaN(rung.bitrate())) {
      counts.rated += count;
      counts.bitrates += count * rung.bitrate();
    }
    if (!rung.audio() && request.session() != null) {
      Rungs.Rung before = pictures.put(request.session(), rung);
      if (before == null) {
        counts.starts++;
      } else if (before.height() < rung.height()) {
        counts.switchesUp++;
      } else if (!before.equals(rung)) {
        counts.switchesDown++;
      }
    }
  }
}
