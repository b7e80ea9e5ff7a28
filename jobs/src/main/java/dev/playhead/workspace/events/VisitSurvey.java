package dev.playhead.workspace.events;

import dev.playhead.session.SessionListener;
import dev.playhead.trace.Event;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/**
 * A pass over a shard's sessions that stores nothing. It tells where each starts, and visits end.
 */
final class VisitSurvey implements SessionListener {
  private final VideoShards.Shard shard;
  private final Consumer<SessionStart> starts;
  private final LongConsumer ends;
  private int sessions;

  VisitSurvey(VideoShards.Shard shard, Consumer<SessionStart> starts, LongConsumer ends) {
    this.shard = shard;
    this.starts = starts;
    this.ends = ends;
  }

  @Override
  public int open(Event cause) {
    starts.accept(SessionStart.of(shard, sessions, cause));
    return sessions++;
  }

  @Override
  public void endVisit(long untilMicros) {
    ends.accept(untilMicros);
  }
}
