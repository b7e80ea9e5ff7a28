package dev.playhead.session;

import dev.playhead.trace.Action;
import dev.playhead.trace.Event;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds player events that were logged twice, among one viewer's in order of time. Equal HTTP
 * requests in one second can be real, so only {@link Copies} drops any.
 */
final class Duplicates {
  private static final int MOST_IDS = 100_000;

  private final Set<Long> ids = new HashSet<>();
  private @Nullable Event latest;
  private long timeMicros = Long.MIN_VALUE;

  /** Whether the event has the id of an earlier one at its time, or repeats the last. */
  boolean isRepeat(Event event) {
    if (event.action() == Action.REQUEST) {
      return false;
    }
    if (event.timeMicros() != timeMicros || ids.size() > MOST_IDS) {
      timeMicros = event.timeMicros();
      ids.clear();
    }
    if (event.recordId() != null && !ids.add(event.recordId())) {
      return true;
    }
    Event previous = latest;
    latest = event;
    return previous != null && previous.repeats(event);
  }
}
