package dev.playhead.session;

import dev.playhead.trace.Event;
import dev.playhead.trace.Play;
import dev.playhead.trace.Request;

/** Hears what a {@link Sessionizer} makes of a video's events. */
public interface SessionListener {
  /** A session starts because of the event. Returns its number among the video's. */
  int open(Event cause);

  /** Each event is told, in their order, as one that stays or else as a duplicate. */
  default void event(Event event) {}

  default void duplicate() {}

  default void play(Play play) {}

  default void request(Request request) {}

  /** All of a visit has been told. No event after that time could have changed any of it. */
  default void endVisit(long untilMicros) {}
}
