package dev.playhead.generate;

import dev.playhead.trace.Micros;
import dev.playhead.trace.Request;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/** What the requests for one title show of it. Surveys of parts add up in any order. */
final class TitleSurvey implements Serializable {
  private static final long serialVersionUID = 1;

  /** A live edge is kept for each run of this many segments. */
  private static final int EDGE_SEGMENTS = 16;

  final Map<String, Extent> renditions = new TreeMap<>();
  long sessions;
  private final double liveSeconds;

  /** When segment 0 would have appeared, going by the earliest request in each run. */
  private final Map<Long, Double> edges = new HashMap<>();

  /**
   * What was fetched of a rendition.
   *
   * @param until the block after the furthest
   * @param atEnd the requests that went that far
   */
  record Extent(long requests, long blocks, double bytes, long from, long until, long atEnd)
      implements Serializable {
    Extent plus(Extent other) {
      long end = Math.max(until, other.until);
      return new Extent(
          requests + other.requests,
          blocks + other.blocks,
          bytes + other.bytes,
          Math.min(from, other.from),
          end,
          (until == end ? atEnd : 0) + (other.until == end ? other.atEnd : 0));
    }
  }

  /** {@code liveSeconds} is a segment's length if the title is live, and otherwise 0. */
  TitleSurvey(double liveSeconds) {
    this.liveSeconds = liveSeconds;
  }

  void add(Request request) {
    sessions += request.opensSession() ? 1 : 0;
    renditions.merge(
        request.rendition(),
        new Extent(
            request.piece() == null ? 1 : 0,
            request.blocks(),
            (double) request.bytes() * request.blocks(),
            request.block(),
            request.block() + request.blocks(),
            1),
        Extent::plus);
    if (liveSeconds > 0) {
      edges.merge(request.block() / EDGE_SEGMENTS, origin(request), Math::min);
    }
  }

  TitleSurvey plus(TitleSurvey other) {
    sessions += other.sessions;
    other.renditions.forEach((name, extent) -> renditions.merge(name, extent, Extent::plus));
    other.edges.forEach((run, origin) -> edges.merge(run, origin, Math::min));
    return this;
  }

  /** How many seconds a request for a live segment came after the earliest that it could. */
  double lag(Request request) {
    double origin = origin(request);
    return origin - edges.getOrDefault(request.block() / EDGE_SEGMENTS, origin);
  }

  private double origin(Request request) {
    return Micros.toSeconds(request.timeMicros()) - request.block() * liveSeconds;
  }
}
