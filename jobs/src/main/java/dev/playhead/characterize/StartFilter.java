package dev.playhead.characterize;

import dev.playhead.tasks.Producer;
import dev.playhead.trace.Play;
import dev.playhead.trace.Request;
import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Passes the rows of sessions of a cohort. A session's rows lie in one file, in order, so its first
 * row decides and no shuffle is needed.
 */
final class StartFilter {
  private final Cohort cohort;
  private final Set<String> admitted = new HashSet<>();
  private String video = "";

  StartFilter(Cohort cohort) {
    this.cohort = cohort;
  }

  static List<Producer<Play>> plays(
      List<Producer<Play>> parts, Cohort cohort, Set<String> noAudience) {
    return filtered(
        parts,
        cohort,
        (filter, play) -> !noAudience.contains(play.viewer()) && filter.admits(play));
  }

  static List<Producer<Request>> requests(List<Producer<Request>> parts, Cohort cohort) {
    return filtered(parts, cohort, StartFilter::admits);
  }

  boolean admits(Play play) {
    return admits(
        play.video(), play.server(), play.session(), play.index() == 0, play.startTimeMicros());
  }

  /** A request of no session goes by its own time. */
  boolean admits(Request request) {
    return request.session() == null
        ? cohort.admits(request.video(), request.server(), request.timeMicros())
        : admits(
            request.video(),
            request.server(),
            request.session(),
            request.opensSession(),
            request.timeMicros());
  }

  private boolean admits(
      String sessionVideo,
      @Nullable String server,
      String session,
      boolean opens,
      long timeMicros) {
    if (cohort.isEveryone()) {
      return true;
    }
    if (!sessionVideo.equals(video)) {
      video = sessionVideo;
      admitted.clear();
    }
    if (opens && cohort.admits(sessionVideo, server, timeMicros)) {
      admitted.add(session);
    }
    return admitted.contains(session);
  }

  private interface Rule<T> extends BiPredicate<StartFilter, T>, Serializable {}

  private static <T> List<Producer<T>> filtered(
      List<Producer<T>> parts, Cohort cohort, Rule<T> rule) {
    return parts.stream()
        .<Producer<T>>map(
            part ->
                rows -> {
                  StartFilter filter = new StartFilter(cohort);
                  part.filter(row -> rule.test(filter, row)).produce(rows);
                })
        .toList();
  }
}
