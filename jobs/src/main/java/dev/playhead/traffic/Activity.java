package dev.playhead.traffic;

import dev.playhead.row.ClientRow;
import dev.playhead.row.ServiceRow;
import dev.playhead.table.TrafficTables;
import dev.playhead.trace.Micros;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.Queries;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;

/** Queries of the view {@code activity}, which has every HTTP line in few rows. */
final class Activity {
  static final long STEP_MICROS = 300 * Micros.PER_SECOND;

  /** The column {@code status} of a request that was answered with its file. */
  static final String SERVED = "status in (200, 206, 304)";

  private static final int HEAVIEST_CLIENTS = 100;

  private static final String SUMS =
      """
      sum(requests) as requests, sum(sent_bytes) as sent_bytes, sum(hits) as hits, sum(misses) as misses,
      sum(cached_bytes) as cached_bytes, sum(origin_bytes) as origin_bytes,
      sum(timed_requests) as timed_requests, sum(elapsed) / 1e6 as elapsed_s,
      sum(if(status >= 500, requests, 0)) as errors, sum(if(status in (404, 410), requests, 0)) as missing
      """;

  private final Queries queries;

  /** The files are those of an {@link ActivityScan}, and there is at least one. */
  Activity(Queries queries, List<Location> files) {
    this.queries = queries;
    queries.open(ActivityScan.ACTIVITY, files);
  }

  /** Stores the sums by time, video, device and server. Returns the last. */
  List<ServiceRow> store(Change change) throws IOException {
    queries.open(
        TrafficTables.TRAFFIC,
        queries.store(
            change,
            TrafficTables.TRAFFIC,
            "select time, server, kind, status, " + SUMS + " from activity group by 1, 2, 3, 4"));
    List<ServiceRow> service = service();
    change.add(TrafficTables.SERVICE, service);
    var unused =
        queries.store(
            change,
            TrafficTables.VIDEO_TRAFFIC,
            "select video, rendition, "
                + SUMS
                + " from activity where video is not null group by 1, 2");
    unused =
        queries.store(
            change,
            TrafficTables.DEVICES,
            """
            select split_part(agent, '; ', 1) as player, split_part(agent, '; ', 2) as system, split_part(agent, '; ', 3) as device,
              count(distinct viewer) as viewers, sum(requests) as requests, sum(sent_bytes) as sent_bytes
            from activity where agent is not null and kind = 'media' and %s group by agent
            """
                .formatted(SERVED));
    return service;
  }

  /**
   * The heaviest first. Downloaders are those of {@code plays} whom {@code audience_plays} lacks.
   */
  List<ClientRow> heaviestClients(boolean hasDownloaders) {
    String downloads =
        hasDownloaders
            ? "sum(if(viewer in (select viewer from plays except select viewer from"
                + " audience_plays), sent_bytes, 0))"
            : "0";
    return queries.records(
        ClientRow.class,
        """
        select coalesce(address, viewer) as client, sum(requests) as requests, sum(sent_bytes) as sent_bytes,
          2 * %s > sum(sent_bytes) as downloader, min(from_time) as from_time, max(until_time) as until_time
        from activity where viewer != '' group by 1 order by 3 desc, 1 limit %s
        """
            .formatted(downloads, HEAVIEST_CLIENTS));
  }

  private List<ServiceRow> service() {
    return queries
        .records(
            ServiceRow.class,
            """
              with served as (
                select server, %1$s,
                  sum(if(kind = 'media' and %2$s, hits, 0)) as media_hits, sum(if(kind = 'media' and %2$s, misses, 0)) as media_misses,
                  sum(if(kind = 'playlist' and %2$s, hits, 0)) as list_hits, sum(if(kind = 'playlist' and %2$s, misses, 0)) as list_misses
                from (select *, bigint(elapsed_s * 1e6 + 0.5d) as elapsed from traffic)
            group by rollup(server) having grouping(server) = 1 or server is not null),
              stalled as (
                select server, sum(sessions) as sessions, sum(stalled_sessions) as stalled_sessions, sum(stalled) as stalled
                from stalls group by rollup(server) having grouping(server) = 1 or server is not null)
              select served.*, try_divide(cached_bytes, cached_bytes + origin_bytes) as offload,
                try_divide(media_hits, media_hits + media_misses) as hit_ratio,
                try_divide(list_hits, list_hits + list_misses) as playlist_hit_ratio,
                try_divide(elapsed_s, timed_requests) as mean_elapsed_s, coalesce(sessions, 0) as timed_sessions,
                coalesce(stalled_sessions, 0) as stalled_sessions, stalled / 1e6 as stall_s
              from served left join stalled on served.server <=> stalled.server where requests > 0
            """
                .formatted(SUMS, SERVED))
        .stream()
        .sorted(
            Comparator.comparing(
                ServiceRow::server, Comparator.nullsFirst(Comparator.<String>naturalOrder())))
        .toList();
  }
}
