package dev.playhead.workspace;

import dev.playhead.row.ResultRow;
import dev.playhead.table.Tables;
import dev.playhead.tasks.Producer;
import dev.playhead.trace.Play;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;

/** Two policies' results turn on whether a log tells when viewers leave. */
public final class MissingStops {
  private static final Set<String> AFFECTED = Set.of("abm", "distance");

  private MissingStops() {}

  /** The sentence that belongs beside those results, if any does. It looks at the first plays. */
  public static Optional<String> caveat(Workspace workspace, Collection<ResultRow> results)
      throws IOException {
    if (workspace.manifest().totals().loggedRequests() > 0
        || results.stream().map(ResultRow::policy).noneMatch(AFFECTED::contains)) {
      return Optional.empty();
    }
    List<Producer<Play>> parts = workspace.rows(Tables.PLAYS);
    if (parts.isEmpty()) {
      return Optional.empty();
    }
    AtomicBoolean found = new AtomicBoolean();
    parts.get(0).produce(play -> found.compareAndSet(false, play.stopTimeMicros() != null));
    return found.get()
        ? Optional.empty()
        : Optional.of(
            "The plays have no logged stops, so their streams linger. That moves the miss ratios of"
                + " abm and distance, by up to 0.11 on a real log. Compare those only between logs"
                + " of one kind.");
  }
}
