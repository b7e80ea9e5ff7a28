package dev.playhead.traffic;

import dev.playhead.row.ConcurrencyRow;
import dev.playhead.table.TrafficTables;
import dev.playhead.trace.Micros;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.Queries;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the plays of the audience say about its crowds and its stalls. */
final class Viewing {
  private Viewing() {}

  /** Returns the row with the most viewers, or null if no play lasts. */
  static @Nullable ConcurrencyRow storeConcurrency(Queries queries, Change change)
      throws IOException {
    // A stretch lasts from one change in a video's viewers to the next.
    List<Location> files =
        queries.store(
            change,
            TrafficTables.CONCURRENCY,
            """
            with moments as (
              select video, inline(array(
                named_struct('moment', unix_micros(start_time), 'change', 1),
                named_struct('moment', unix_micros(end_time), 'change', -1)))
              from audience_plays where end_time > start_time),
            stretches as (
              select video, moment, sum(change) over ordered as viewers, lead(moment) over ordered as until
              from moments window ordered as (partition by video order by moment, change))
            select video, step * %1$s as time, max(viewers) as peak_viewers,
              sum(viewers * (least(until, (step + 1) * %1$s) - greatest(moment, step * %1$s))) / %1$s as mean_viewers
            from (select * from stretches where viewers > 0 and until > moment)
              lateral view explode(sequence(moment div %1$s, (until - 1) div %1$s)) as step
            group by video, step
            """
                .formatted(Activity.STEP_MICROS));
    if (files.isEmpty()) {
      return null;
    }
    queries.open(TrafficTables.CONCURRENCY, files);
    return queries
        .records(
            ConcurrencyRow.class,
            """
            select video, unix_micros(time) as time, peak_viewers, mean_viewers from concurrency
            order by peak_viewers desc, mean_viewers desc, time, video limit 1
            """)
        .get(0);
  }

  /** It also leaves the view {@code stalls}. */
  static void storeStalls(Queries queries, Change change) throws IOException {
    // Microseconds add up alike in any order, and fractions do not.
    queries.keep(
        "stalls",
        """
        with sessions as (
          select min(unix_micros(start_time)) as start, server, sum(bigint(stall_s * 1e6)) as stalled,
            sum(bigint((to_s - from_s) * 1e6)) as watched
          from audience_plays where stall_s is not null group by session, server)
        select start - start %% %s as time, server, count(*) as sessions, count_if(stalled > 0) as stalled_sessions,
          sum(stalled) as stalled, sum(stalled) / 1e6 as stall_s, coalesce(sum(watched), 0) / 1e6 as watched_s
        from sessions group by 1, 2
        """
            .formatted(3600 * Micros.PER_SECOND));
    var unused = queries.store(change, TrafficTables.STALLS, "select * from stalls");
  }
}
