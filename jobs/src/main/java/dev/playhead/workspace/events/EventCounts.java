package dev.playhead.workspace.events;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * How many events some files hold, and when the last is.
 *
 * @param videos each counts once for each file that has it
 * @param large the counts of the videos that have a good share of one file
 */
record EventCounts(long events, long videos, long lastMicros, Map<String, Long> large)
    implements Serializable {
  /** Bounds what a task tells the driver. */
  private static final int MOST_LARGE = 256;

  static EventCounts of(Map<String, Long> byVideo, long lastMicros) {
    long events = byVideo.values().stream().mapToLong(Long::longValue).sum();
    Map<String, Long> large = new HashMap<>();
    byVideo.entrySet().stream()
        .filter(video -> video.getValue() * MOST_LARGE >= events)
        .forEach(video -> large.put(video.getKey(), video.getValue()));
    return new EventCounts(events, byVideo.size(), lastMicros, large);
  }

  static EventCounts sum(List<EventCounts> parts) {
    Map<String, Long> large = new HashMap<>();
    parts.forEach(
        part -> part.large.forEach((video, count) -> large.merge(video, count, Long::sum)));
    return new EventCounts(
        parts.stream().mapToLong(EventCounts::events).sum(),
        parts.stream().mapToLong(EventCounts::videos).sum(),
        parts.stream().mapToLong(EventCounts::lastMicros).max().orElse(0),
        large);
  }
}
