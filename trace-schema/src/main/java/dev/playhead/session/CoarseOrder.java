package dev.playhead.session;

import dev.playhead.trace.Event;
import dev.playhead.trace.Micros;
import java.util.ArrayList;
import java.util.List;

/**
 * Puts a client's requests into a likely order where the log does not tell. A time in whole
 * seconds, less the time taken, may be a second off, which shuffles the requests of a burst.
 */
final class CoarseOrder {
  /** A player fetches no more segments than this in a second. */
  private static final int BURST = 16;

  private static final int MOST_HELD = 64;

  private final Sink sink;
  private final List<Held> held = new ArrayList<>();

  /** Takes the requests. Their times never go back, and are at most a second from their own. */
  @FunctionalInterface
  interface Sink {
    void accept(Event event, FetchedBlocks fetch, long timeMicros);
  }

  private record Held(Event event, FetchedBlocks fetch) {}

  CoarseOrder(Sink sink) {
    this.sink = sink;
  }

  /** They come in the order of their times. */
  void accept(Event event, FetchedBlocks fetch) {
    boolean coarse =
        event.elapsedSeconds() >= 0
            && (event.timeMicros() + Micros.of(event.elapsedSeconds())) % Micros.PER_SECOND == 0;
    while (!held.isEmpty()
        && (!coarse
            || held.size() == MOST_HELD
            || event.timeMicros() - held.get(0).event.timeMicros() >= Micros.PER_SECOND)) {
      release();
    }
    if (coarse) {
      held.add(new Held(event, fetch));
    } else {
      sink.accept(event, fetch, event.timeMicros());
    }
  }

  void flush() {
    while (!held.isEmpty()) {
      release();
    }
  }

  /** Passes on the earliest, or in its turn one that lies just before it in the video. */
  private void release() {
    Held earliest = held.get(0);
    int best = 0;
    for (int i = 1; i < held.size(); i++) {
      FetchedBlocks other = held.get(i).fetch;
      if (other.secondary() == earliest.fetch.secondary()
          && (!other.place().rough() || other.rendition().equals(earliest.fetch.rendition()))
          && other.place().first() < held.get(best).fetch.place().first()
          && other.place().first() >= earliest.fetch.place().first() - BURST) {
        best = i;
      }
    }
    Held next = held.remove(best);
    sink.accept(next.event, next.fetch, earliest.event.timeMicros());
  }
}
