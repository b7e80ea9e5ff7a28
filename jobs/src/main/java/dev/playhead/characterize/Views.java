package dev.playhead.characterize;

import dev.playhead.table.Tables;
import dev.playhead.trace.Period;
import dev.playhead.workspace.Queries;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.Workspace;
import java.io.IOException;

/**
 * The views that this package's queries read. Each table is one, and {@code chosen_plays} and
 * {@code chosen_requests} have the rows of the sessions of the cohort, as {@link StartFilter}
 * passes them.
 */
final class Views {
  private Views() {}

  /** The view {@code audience_plays} has to be there. */
  static void define(Queries queries, Workspace workspace, Cohort cohort) throws IOException {
    Totals totals = workspace.manifest().totals();
    queries.define(
        "chosen_plays",
        "select * from audience_plays where "
            + (cohort.isEveryone()
                ? "true"
                : "session in (select session from plays where index = 0 and "
                    + cohort.condition("start_time")
                    + ")"));
    if (totals.loggedRequests() > 0) {
      queries.open(workspace, Tables.EVENTS);
      queries.open(workspace, Tables.REQUESTS);
      queries.define(
          "chosen_requests",
          cohort.isEveryone()
              ? "select * from requests"
              : """
              select * from requests where session is null and %1$s
              union all
              select * from requests
              where session in (select session from requests where opens_session and %1$s)
              """
                  .formatted(cohort.condition("time")));
    }
  }

  /** The condition that a column of times lies in the period. */
  static String within(Period period, String column) {
    return period.isAlways()
        ? "true"
        : "unix_micros("
            + column
            + ") between "
            + period.fromMicros()
            + " and "
            + (period.untilMicros() - 1);
  }
}
