package dev.playhead.session;

import static java.util.Objects.requireNonNull;

import dev.playhead.trace.Event;
import dev.playhead.trace.Micros;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Finds the records that several files hold, as exports that overlap and older copies of a log do,
 * among one client's events in order of time. Equal events of one file are all real, so of equal
 * events those of the file that has the most stay.
 */
final class Copies {
  /** No client does more at one time, so beyond it nothing is taken for a copy. */
  private static final int MOST_AT_A_TIME = 100_000;

  private static final int MOST_FILES_AT_A_TIME = 64;

  private final Consumer<Event> kept;
  private final Runnable dropped;
  private final List<Event> moment = new ArrayList<>();

  /**
   * Pairs of inputs that were each seen to have what the other lacks. They are logs of two servers
   * behind a proxy, whose equal requests are different viewers'.
   */
  private final Set<List<Integer>> parallel = new HashSet<>();

  Copies(Consumer<Event> kept, Runnable dropped) {
    this.kept = kept;
    this.dropped = dropped;
  }

  void accept(Event event) {
    if (!moment.isEmpty()
        && (moment.get(0).timeMicros() != event.timeMicros() || moment.size() == MOST_AT_A_TIME)) {
      flush();
    }
    // Without a client, only a time finer than a second makes equal requests unlikely.
    if (event.viewer().isEmpty() && event.timeMicros() % Micros.PER_SECOND == 0) {
      flush();
      kept.accept(event);
    } else {
      moment.add(event);
    }
  }

  void flush() {
    boolean mixed = false;
    for (int i = 1; i < moment.size(); i++) {
      mixed |= moment.get(i).input() != moment.get(0).input();
    }
    if (mixed) {
      sift();
    } else {
      moment.forEach(kept);
    }
    moment.clear();
  }

  private void sift() {
    Map<List<?>, Map<Integer, Integer>> counts = new HashMap<>();
    Map<Integer, Set<List<?>>> contents = new HashMap<>();
    for (Event event : moment) {
      counts
          .computeIfAbsent(event.content(), unused -> new HashMap<>())
          .merge(event.input(), 1, Integer::sum);
      contents.computeIfAbsent(event.input(), unused -> new HashSet<>()).add(event.content());
    }
    if (contents.size() <= MOST_FILES_AT_A_TIME) {
      contents.forEach(
          (one, itsInputs) ->
              contents.forEach(
                  (other, theirs) -> {
                    if (!itsInputs.containsAll(theirs) && !theirs.containsAll(itsInputs)) {
                      parallel.add(List.of(one, other));
                    }
                  }));
    }
    for (Event event : moment) {
      if (isCopy(event.input(), requireNonNull(counts.get(event.content())))) {
        dropped.run();
      } else {
        kept.accept(event);
      }
    }
  }

  private boolean isCopy(int input, Map<Integer, Integer> counts) {
    int itsCount = requireNonNull(counts.get(input));
    return counts.entrySet().stream()
        .anyMatch(
            other ->
                (other.getValue() > itsCount
                        || (other.getValue() == itsCount && other.getKey() < input))
                    && !parallel.contains(List.of(input, other.getKey())));
  }
}
