package dev.playhead.trace;

import java.util.function.Consumer;

/** Takes events. Those that recur need not be made first. */
@FunctionalInterface
public interface EventSink {
  /**
   * Takes the event. Returns what takes the numbers of its {@link Recurrence}s, until the next
   * event.
   */
  Consumer<long[]> add(Event event);

  static EventSink of(Consumer<Event> events) {
    return first -> {
      events.accept(first);
      return numbers -> events.accept(Recurrence.of(first, numbers));
    };
  }
}
