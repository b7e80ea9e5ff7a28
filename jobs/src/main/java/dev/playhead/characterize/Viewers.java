package dev.playhead.characterize;

import dev.playhead.row.CourseRow;
import dev.playhead.table.Tables;
import dev.playhead.table.ViewingTables;
import dev.playhead.trace.Micros;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.Queries;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import org.apache.spark.sql.Row;

/** The distinct viewers, in all and by course. */
record Viewers(long count, List<CourseRow> courses) {
  /** The files are those of the table {@code sessions}. */
  static Viewers count(Queries queries, Workspace workspace, List<Location> files)
      throws IOException {
    if (files.isEmpty()) {
      return new Viewers(0, List.of());
    }
    queries.open(ViewingTables.SESSIONS, files);
    long count = queries.rows("select count(distinct viewer) from sessions").get(0).getLong(0);
    if (workspace.read(Tables.CATALOGUE).stream().allMatch(video -> video.course() == null)) {
      return new Viewers(count, List.of());
    }
    queries.open(workspace, Tables.CATALOGUE);
    List<Row> courses =
        queries.rows(
            """
            select c.course, count(distinct viewer), count(*), sum(bigint(round(watched_s * 1e6)))
            from sessions join catalogue c using (video)
            where c.course is not null
            group by c.course
            """);
    return new Viewers(
        count,
        courses.stream()
            .map(
                row ->
                    new CourseRow(
                        row.getString(0),
                        row.getLong(1),
                        row.getLong(2),
                        Micros.toSeconds(row.getLong(3))))
            .sorted(Comparator.comparing(CourseRow::course))
            .toList());
  }
}
