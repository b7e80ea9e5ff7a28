package dev.playhead.media;

import static java.util.Objects.requireNonNull;

import dev.playhead.trace.HttpRequest;
import dev.playhead.trace.Micros;
import java.io.Serializable;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * The user names that several people share, as a class may share one password. Such a name's
 * viewers are told apart by their addresses and browsers.
 *
 * @param all sharing is the rule, so it holds for names that the sample missed too
 */
public record SharedNames(Set<String> names, boolean all) implements Serializable {
  public static final SharedNames NONE = new SharedNames(Set.of(), false);

  /** One person has no more devices than this at work in turns. */
  private static final int MOST_AT_ONCE = 2;

  /** Nor comes from more than this many in a day. */
  private static final int MOST_IN_A_DAY = 7;

  private static final long DAY_MICROS = 86_400 * Micros.PER_SECOND;
  private static final long TURN_MICROS = 60 * Micros.PER_SECOND;

  public SharedNames {
    names = Collections.unmodifiableSortedSet(new TreeSet<>(names));
  }

  /** These, and those that the requests show. They come in order of time. */
  public SharedNames plus(List<HttpRequest> requests) {
    Map<String, List<HttpRequest>> byName =
        requests.stream()
            .filter(request -> request.form().device() != null)
            .collect(Collectors.groupingBy((HttpRequest request) -> request.form().viewer()));
    Set<String> shared =
        byName.keySet().stream()
            .filter(name -> isShared(requireNonNull(byName.get(name))))
            .collect(Collectors.toCollection(HashSet::new));
    boolean rule = shared.size() > 2 && 2 * shared.size() > byName.size();
    shared.addAll(names);
    return new SharedNames(shared, all || rule);
  }

  public String viewer(HttpRequest request) {
    String device = request.form().device();
    return device != null && (all || names.contains(request.form().viewer()))
        ? device
        : request.form().viewer();
  }

  private static boolean isShared(List<HttpRequest> requests) {
    Map<String, Long> latest = new HashMap<>();
    for (HttpRequest request : requests) {
      long now = request.startMicros();
      latest.values().removeIf(time -> now - time > DAY_MICROS);
      Long before = latest.put(request.form().device(), now);
      if (latest.size() > MOST_IN_A_DAY
          || (before != null
              && now - before <= TURN_MICROS
              && latest.values().stream().filter(time -> time > before).count() > MOST_AT_ONCE)) {
        return true;
      }
    }
    return false;
  }
}
