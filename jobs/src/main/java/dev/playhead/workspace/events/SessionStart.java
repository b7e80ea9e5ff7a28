package dev.playhead.workspace.events;

import dev.playhead.table.Table;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Event;
import java.util.Comparator;

/**
 * The event because of which a session starts. A video's sessions are numbered in this order.
 *
 * @param ordinal counts the sessions of its shard, as they are found
 */
record SessionStart(
    String video, int shard, int ordinal, long timeMicros, long place, long origin) {
  static final Table<SessionStart> TABLE = new Table<>("starts", SessionStart.class);

  static final Comparator<SessionStart> ORDER =
      Comparator.comparingLong(SessionStart::timeMicros)
          .thenComparingLong(SessionStart::place)
          .thenComparingLong(SessionStart::origin)
          .thenComparingInt(SessionStart::ordinal);

  static SessionStart of(VideoShards.Shard shard, int ordinal, Event cause) {
    return new SessionStart(
        shard.video(), shard.number(), ordinal, cause.timeMicros(), cause.place(), cause.origin());
  }

  /** By video, and then in the same order. */
  long[] key() {
    return new long[] {Digests.of(video), timeMicros, place, origin, ordinal};
  }
}
