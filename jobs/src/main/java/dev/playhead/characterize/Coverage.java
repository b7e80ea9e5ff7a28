package dev.playhead.characterize;

import java.io.Serializable;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

/**
 * The stretches of time for which there is a log. What lies between them is unknown, not idle.
 *
 * @param stretches from each start to its end; never empty
 */
record Coverage(NavigableMap<Long, Long> stretches) implements Serializable {
  long firstMicros() {
    return stretches.firstKey();
  }

  long lastMicros() {
    return stretches.lastEntry().getValue();
  }

  long micros() {
    return stretches.entrySet().stream()
        .mapToLong(stretch -> stretch.getValue() - stretch.getKey())
        .sum();
  }

  /** The start of the stretch that holds the time. */
  long startOf(long timeMicros) {
    return Objects.requireNonNullElse(stretches.floorKey(timeMicros), stretches.firstKey());
  }

  /** The end of the stretch that holds the time. */
  long endOf(long timeMicros) {
    return Objects.requireNonNullElse(stretches.floorEntry(timeMicros), stretches.firstEntry())
        .getValue();
  }

  boolean hasGapBetween(long oneMicros, long otherMicros) {
    return stretches.size() > 1 && endOf(oneMicros) != endOf(otherMicros);
  }

  /** The part between two times, which must not be empty. */
  Coverage within(long fromMicros, long toMicros) {
    TreeMap<Long, Long> part = new TreeMap<>();
    stretches.forEach(
        (start, end) -> {
          if (start <= toMicros && end >= fromMicros) {
            part.put(Math.max(start, fromMicros), Math.min(end, toMicros));
          }
        });
    return new Coverage(part);
  }
}
