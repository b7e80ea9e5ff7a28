package dev.playhead.workspace.traces;

import dev.playhead.table.Tables;
import dev.playhead.trace.Period;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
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

  /**
   * Whether a {@link SampleChoice} can tell a typical sample: the table of objects is of whole logs
   * of requests.
   */
  public boolean canChooseSample(Workspace workspace) throws IOException {
    Totals totals = workspace.manifest().totals();
    return objects.share() < 1
        && period.isAlways()
        && totals.requests() == totals.loggedRequests()
        && workspace.has(Tables.OBJECTS);
  }

  Selection with(ObjectFilter chosen) {
    return new Selection(caches, period, keying, videos, chosen);
  }

  boolean has(String video) {
    return videos.isEmpty() || videos.contains(video);
  }
}
