package dev.playhead.workspace.events;

import dev.playhead.table.Tables;
import dev.playhead.workspace.Queries;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.spark.sql.Row;

/**
 * The viewers who are no audience, since most of the video that they fetch is whole titles, several
 * of them, far faster than those play. Where half of all plays are such viewers', it is the way of
 * the service or of the log, and there are none.
 */
public final class Downloaders {
  private static final String QUERY =
      """
      select viewer, count(*) as plays
      from (select *, download and to_s >= 0.75 * furthest_s as whole from plays join catalogue using (video))
      group by viewer having count_if(whole) > 1 and 2 * sum(if(whole, to_s - from_s, 0)) > sum(to_s - from_s)
      """;

  private Downloaders() {}

  /**
   * Returns them, and defines the views {@code plays} and, without their rows, {@code
   * audience_plays}.
   */
  public static Set<String> leaveOut(Queries queries, Workspace workspace) throws IOException {
    queries.open(workspace, Tables.PLAYS);
    List<Row> found = List.of();
    if (QualityChecks.downloads(workspace.read(Tables.QUALITY)) > 1) {
      queries.open(workspace, Tables.CATALOGUE);
      found = queries.rows(QUERY);
    }
    long plays = found.stream().mapToLong(row -> row.getLong(1)).sum();
    if (found.isEmpty() || 2 * plays >= workspace.manifest().totals().plays()) {
      queries.define("audience_plays", "select * from plays");
      return Set.of();
    }
    queries.define(
        "audience_plays", "select * from plays left anti join (" + QUERY + ") using (viewer)");
    return found.stream().map(row -> row.getString(0)).collect(Collectors.toSet());
  }
}
