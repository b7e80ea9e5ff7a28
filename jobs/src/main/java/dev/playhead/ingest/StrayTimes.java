package dev.playhead.ingest;

import dev.playhead.trace.Micros;
import dev.playhead.workspace.Totals;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * The few lines whose times lie years from all the others, as a clock that was reset writes them.
 * Time is cut into months of 30 days, and into eras wherever a year has no event. An era is stray
 * if it has under a fifth of the events and lies ten years from the largest, or if it has at most
 * ten events and a thousandth of all. One that holds most of a file, or stored events, never is.
 */
record StrayTimes(Set<Integer> months) implements Serializable {
  static final StrayTimes NONE = new StrayTimes(Set.of());
  static final String REASON =
      "the time lies years from the rest of the log; --keep-stray-times keeps it";

  private static final long MONTH_MICROS = 30 * 86_400 * Micros.PER_SECOND;
  private static final int YEAR = 12;
  private static final int LAST_MONTH = 200 * YEAR;

  static int month(long micros) {
    return (int) Math.max(0, Math.min(LAST_MONTH, micros / MONTH_MICROS));
  }

  /** Each input has its events by month. */
  static StrayTimes among(
      List<? extends Map<Integer, Long>> inputs, Totals stored, long storedEvents) {
    NavigableMap<Integer, Long> events = new TreeMap<>();
    inputs.forEach(input -> input.forEach((month, count) -> events.merge(month, count, Long::sum)));
    int lastStored = storedEvents > 0 ? month(stored.lastMicros()) : -1;
    if (storedEvents > 0) {
      IntStream.range(month(stored.firstMicros()), lastStored)
          .forEach(month -> events.putIfAbsent(month, 0L));
      events.merge(lastStored, storedEvents, Long::sum);
    }
    List<TreeSet<Integer>> eras = new ArrayList<>();
    for (int month : events.keySet()) {
      if (eras.isEmpty() || month - eras.get(eras.size() - 1).last() > YEAR + 1) {
        eras.add(new TreeSet<>());
      }
      eras.get(eras.size() - 1).add(month);
    }
    long all = count(events, events.keySet());
    TreeSet<Integer> largest =
        eras.stream()
            .max(Comparator.comparingLong(era -> count(events, era)))
            .orElse(new TreeSet<>());
    Set<Integer> stray = new HashSet<>();
    for (TreeSet<Integer> era : eras) {
      long inEra = count(events, era);
      int distance = Math.max(era.first() - largest.last(), largest.first() - era.last());
      boolean few =
          (distance > 10 * YEAR && (5 * inEra < all || (inEra == 1 && all > 2)))
              || (inEra <= 10 && 1000 * inEra <= all);
      if (few
          && !era.contains(lastStored)
          && inputs.stream()
              .noneMatch(
                  input -> count(input, era) > Math.max(1, count(input, input.keySet()) / 2))) {
        stray.addAll(era);
      }
    }
    return new StrayTimes(stray);
  }

  private static long count(Map<Integer, Long> events, Set<Integer> months) {
    return months.stream().mapToLong(month -> events.getOrDefault(month, 0L)).sum();
  }

  boolean contains(long micros) {
    return !months.isEmpty() && months.contains(month(micros));
  }
}
