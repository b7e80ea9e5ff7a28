package dev.playhead.replay.cache;

import dev.playhead.replay.requests.Batch;
import dev.playhead.replay.requests.Span;
import dev.playhead.replay.requests.Trace;
import java.util.function.Consumer;

/** A simulated cache: blocks under a policy, or a stock server. */
interface CacheModel {
  /**
   * Serves the batch, fills the ledger, writes the place of each absent block to {@code misses},
   * and returns their count.
   */
  int serve(Batch batch, int[] misses, Ledger ledger);

  /**
   * Gives what the latest batch fetched, as requests to the next tier. With {@code joined}, all
   * that one viewer's request fetches is one request there, so that its misses are viewers' misses.
   */
  void forward(
      Batch batch,
      int[] misses,
      int missed,
      MissedRequests requests,
      boolean joined,
      Consumer<Span> upstream);

  /** The bytes that were fetched ahead, and that nobody asked for while they were held. */
  default long wastedBytes() {
    return 0;
  }

  default void checkInvariants() {}

  /** How often it asked the origin whether a viewer may have a file, given what it served. */
  default long accessChecks(Counts served) {
    return 0;
  }

  /** A request that the one at a place of the batch causes. */
  static Span fetch(
      Trace trace, Batch batch, int place, boolean starts, long position, long bytes, long offset) {
    return new Span(
        trace.tracks().get(trace.blocks().rendition(batch.block(place))),
        starts ? Span.Kind.REQUEST : Span.Kind.PIECE,
        batch.session(place),
        false,
        position,
        1,
        bytes,
        Span.Timing.at(batch.timeMicros(place)),
        Span.NO_STOP,
        offset);
  }
}
