package dev.playhead.session;

import static java.util.Objects.requireNonNull;

import dev.playhead.trace.Digests;
import dev.playhead.trace.Event;
import dev.playhead.trace.Request;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Rebuilds one client's sessions, plays and seeks from its requests. They form runs of consecutive
 * blocks. A new run follows a seek if an earlier one stops when it starts, and is another viewer
 * behind the same address if that one goes on. Requests wait in a queue until that shows.
 */
final class RequestSessions {
  private static final int MOST_WAITING = 200_000;
  private static final int MOST_RUNS = 256;

  /** A client is a crowd once a run has started while this many others went on. */
  private static final int CROWD = 2;

  private final VideoContext video;
  private final Integer client;
  private final long bufferBlocks;

  /** The open runs, the most recently active last. */
  private final List<RequestRun> runs = new ArrayList<>(2);

  private final ArrayDeque<Waiting> waiting = new ArrayDeque<>();

  private final CoarseOrder order = new CoarseOrder(this::follow);
  private boolean crowded;

  private record Waiting(Event event, FetchedBlocks fetch, RequestRun run) {}

  RequestSessions(VideoContext video, String client) {
    this.video = video;
    this.client = (int) (Digests.of(client) >>> 33);
    bufferBlocks = (long) Math.ceil(video.rules.bufferSeconds() / video.layout.segmentSeconds());
  }

  void accept(Event event) {
    FetchedBlocks fetch = video.layout.locate(event);
    if (!event.hasAudience()) {
      emit(event, fetch, null, false);
    } else {
      order.accept(event, fetch);
    }
  }

  private void follow(Event event, FetchedBlocks fetch, long timeMicros) {
    while (!waiting.isEmpty()
        && (waiting.size() >= MOST_WAITING
            || timeMicros - waiting.element().event().timeMicros() > video.settleMicros)) {
      settle(waiting.remove());
    }
    expire(timeMicros);
    RequestRun run = take(event, fetch, timeMicros);
    runs.add(run);
    run.add(event, fetch, timeMicros, video.rules.bufferSeconds());
    waiting.add(new Waiting(event, fetch, run));
    // A robot that jumps with every request would otherwise make each search longer.
    while (runs.size() > MOST_RUNS) {
      if (runs.get(0).writer == null) {
        settle(waiting.remove());
      } else {
        end(runs.remove(0));
      }
    }
  }

  void finish() {
    order.flush();
    while (!waiting.isEmpty()) {
      settle(waiting.remove());
    }
    runs.forEach(this::end);
  }

  /** Removes and returns the run that the fetch continues best, or a new one. */
  private RequestRun take(Event event, FetchedBlocks fetch, long timeMicros) {
    int best = -1;
    int bestFit = RequestRun.NO_FIT;
    for (int i = runs.size() - 1; i >= 0 && bestFit < RequestRun.EXACT_FIT; i--) {
      int fit = runs.get(i).fit(event, timeMicros, fetch, crowded ? 0 : bufferBlocks + 1);
      if (fit > bestFit) {
        best = i;
        bestFit = fit;
      }
    }
    if (best < 0) {
      return new RequestRun(event, timeMicros);
    }
    if (!fetch.secondary() && mayHaveBeenLeft(runs.get(best), timeMicros)) {
      RequestRun sequel = new RequestRun(event, timeMicros);
      runs.get(best).sequel = sequel;
      return sequel;
    }
    return runs.remove(best);
  }

  /** Whether the run fell silent as another began. Its viewer may have gone there and come back. */
  private boolean mayHaveBeenLeft(RequestRun run, long timeMicros) {
    return timeMicros - run.lastMicros > 2 * video.slackMicros
        && runs.stream()
            .anyMatch(other -> other.writer == null && other.follows(run, video.slackMicros));
  }

  private void settle(Waiting request) {
    RequestRun run = request.run();
    boolean opens = run.writer == null && join(run);
    emit(request.event(), request.fetch(), run.session, opens);
  }

  /**
   * Gives the run the session of the run that it replaced, or a new one. Returns whether it is new.
   */
  private boolean join(RequestRun run) {
    long start = run.startMicros;
    for (int i = runs.size() - 1; i >= 0; i--) {
      if (run.equals(runs.get(i).sequel)) {
        run.absorb(runs.remove(i));
        return false;
      }
    }
    crowded |=
        run.first.logSession() == null
            && runs.stream()
                    .filter(
                        other ->
                            other.writer != null && other.lastMicros > start + video.slackMicros)
                    .count()
                >= CROWD;
    for (int i = runs.size() - 1; i >= 0 && run.writer == null; i--) {
      RequestRun earlier = runs.get(i);
      boolean stopped =
          earlier.isOf(run.first)
              ? run.replaces(earlier, video.slackMicros) || run.first.logSession() != null
              : run.replaces(earlier, video.slackMicros) && !run.startsAtTheBeginning();
      if (earlier.writer != null
          && stopped
          && start - earlier.lastMicros <= longestSilence(earlier, run)) {
        runs.remove(i).close(video, start);
        if (run.rejoins(earlier, video.layout.segmentSeconds())) {
          earlier.writer.rejoin();
        }
        run.writer = earlier.writer;
      }
    }
    boolean opens = run.writer == null;
    SessionWriter writer =
        run.writer == null ? new SessionWriter(video, run.first.viewer()) : run.writer;
    run.writer = writer;
    run.session = writer.open(run.first);
    return opens;
  }

  /**
   * In a crowd, someone is always coming and going. Only a run that starts at once, and not at the
   * beginning, follows a seek.
   */
  private long longestSilence(RequestRun earlier, RequestRun next) {
    return !crowded
        ? video.idleMicros
        : next.startsAtTheBeginning()
            ? Long.MIN_VALUE
            : earlier.hasReachedTheEnd() ? video.settleMicros : 3 * video.slackMicros;
  }

  /** Ends the sessions that have been idle too long. */
  private void expire(long timeMicros) {
    for (int i = 0; i < runs.size() && timeMicros - runs.get(i).lastMicros > video.idleMicros; ) {
      if (runs.get(i).writer == null) {
        i++;
      } else {
        end(runs.remove(i));
      }
    }
  }

  private void end(RequestRun run) {
    run.close(video, Long.MAX_VALUE);
    requireNonNull(run.writer).end();
  }

  private void emit(Event event, FetchedBlocks fetch, @Nullable String session, boolean opens) {
    for (int piece = 0; piece < fetch.extents().size(); piece++) {
      FetchedBlocks.Extent extent = fetch.extents().get(piece);
      video.listener.request(
          new Request(
              event.timeMicros(),
              session,
              event.video(),
              fetch.rendition(),
              extent.block(),
              extent.blocks(),
              extent.blockBytes(),
              opens && piece == 0,
              event.server(),
              piece == 0 ? event.cacheHit() : null,
              event.input(),
              event.line(),
              extent.version(),
              piece == 0 ? null : piece,
              extent.offset(),
              session == null ? null : client,
              event.loggedKey(),
              event.advisedKey(),
              fetch.object()));
    }
  }
}
