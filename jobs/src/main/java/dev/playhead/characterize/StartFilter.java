package dev.playhead.characterize;

import dev.playhead.tasks.Producer;
import dev.playhead.trace.Period;
import dev.playhead.trace.Play;
import dev.playhead.trace.Request;
import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;

/**
 * Passes the rows of sessions that start in a period. A session's rows lie in one file, in order,
 * so its first row decides and no shuffle is needed.
 */
final class StartFilter {
  private final Period period;
  private final Set<String> admitted = new HashSet<>();
  private String video = "";

  StartFilter(Period period) {
    this.period = period;
  }

  static List<Producer<Play>> plays(
      List<Producer<Play>> parts, Period period, Set<String> noAudience) {
    return filtered(
        parts,
        period,
        (filter, play) -> !noAudience.contains(play.viewer()) && filter.admits(play));
  }

  static List<Producer<Request>> requests(List<Producer<Request>> parts, Period period) {
    return filtered(parts, period, StartFilter::admits);
  }

  boolean admits(Play play) {
    return admits(play.video(), play.session(), play.index() == 0, play.startTimeMicros());
  }

  /** A request of no session goes by its own time. */
  boolean admits(Request request) {
    return request.session() == null
        ? period.contains(request.timeMicros())
        : admits(request.video(), request.session(), request.opensSession(), request.timeMicros());
  }

  private boolean admits(String ownVideo, String session, boolean opens, long timeMicros) {
    if (period.isAlways()) {
      return true;
    }
    if (!ownVideo.equals(video)) {
      video = ownVideo;
      admitted.clear();
    }
    if (opens && period.contains(timeMicros)) {
      admitted.add(session);
    }
    return admitted.contains(session);
  }

  private interface Rule<T> extends BiPredicate<StartFilter, T>, Serializable {}

  private static <T> List<Producer<T>> filtered(
      List<Producer<T>> parts, Period period, Rule<T> rule) {
    return parts.stream()
        .<Producer<T>>map(
            part ->
                rows -> {
                  StartFilter filter = new StartFilter(period);
                  part.filter(row -> rule.test(filter, row)).produce(rows);
                })
        .toList();
  }
}
