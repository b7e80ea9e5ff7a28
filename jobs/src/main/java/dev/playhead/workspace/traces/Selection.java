package dev.playhead.workspace.traces;

import dev.playhead.trace.Period;
import java.io.Serializable;
import java.util.Set;
import java.util.TreeSet;

/**
 * Which of a workspace's plays and requests go to which cache. Equal texts mean equal traces.
 *
 * @param videos empty for all
 */
public record Selection(
    CacheAssignment caches, Period period, Keying keying, Set<String> videos, ObjectFilter objects)
    implements Serializable {
  /** The whole log in one cache. */
  public static final Selection EVERYTHING = ofOneCache(Period.ALWAYS, Keying.OBJECTS);

  public Selection {
    videos = new TreeSet<>(videos);
  }

  static Selection ofOneCache(Period period, Keying keying) {
    return new Selection(
        new CacheAssignment.OneCache(), period, keying, Set.of(), ObjectFilter.ALL);
  }

  boolean has(String video) {
    return videos.isEmpty() || videos.contains(video);
  }
}
