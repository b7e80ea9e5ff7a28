package dev.playhead.workload.adaptive;

import static java.util.Objects.requireNonNull;

import dev.playhead.replay.requests.Span;
import dev.playhead.replay.requests.Track;
import dev.playhead.trace.Digests;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * A generated log's segment requests, ready to replay without the way through text and ingest. They
 * hold only what a server sees.
 */
public final class SegmentSpans {
  private SegmentSpans() {}

  /** In order of time, of the viewers whose first request passes the test. */
  public static List<Span> of(
      AdaptiveWorkload workload, long seed, Predicate<LoggedRequest> keeps) {
    List<Span> spans = new ArrayList<>();
    List<LoggedRequest> session = new ArrayList<>();
    Map<Track, Track> tracks = new HashMap<>();
    double seconds = workload.packaging().segmentSeconds();
    workload.generate(
        seed,
        0,
        workload.viewers().slices(),
        session::add,
        truth -> {
          if (keeps.test(session.get(0))) {
            session.stream()
                .filter(request -> request.kind().isSegment())
                .forEach(request -> spans.add(span(request, seconds, tracks)));
          }
          session.clear();
        });
    spans.sort(Comparator.comparingLong(span -> span.timing().startMicros()));
    return spans;
  }

  private static Span span(LoggedRequest request, double seconds, Map<Track, Track> tracks) {
    Track.Role role =
        request.kind() == LoggedRequest.Kind.AUDIO ? Track.Role.AUDIO : Track.Role.MAIN;
    Track track = new Track(request.title(), requireNonNull(request.rendition()), 0, role, seconds);
    return new Span(
        tracks.computeIfAbsent(track, first -> first),
        Span.Kind.REQUEST,
        (int) (Digests.of(request.client()) >>> 33),
        false,
        Math.round(request.positionSeconds() / seconds),
        1,
        request.objectBytes(),
        Span.Timing.at(request.timeMicros()),
        Span.NO_STOP);
  }
}
