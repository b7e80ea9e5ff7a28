package dev.playhead.traffic;

import dev.playhead.row.IncidentRow;
import dev.playhead.row.ServiceRow;
import dev.playhead.trace.Units;
import dev.playhead.workspace.Queries;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the renditions and playlists for which several clients are told that a file does not exist,
 * far more often than for the others. What scanners ask for is neither.
 */
final class MissingFiles {
  private static final int LEAST_CLIENTS = 3;
  private static final int MOST_REPORTED = 100;

  /**
   * {@code allRequests} and {@code allMissing} are those of all its kind, which are {@code things}.
   */
  record Candidate(
      @Nullable String video,
      @Nullable String rendition,
      @Nullable Long playlist,
      @Nullable String server,
      long requests,
      long missing,
      long clients,
      long fromTimeMicros,
      long untilTimeMicros,
      long allRequests,
      long allMissing,
      long things) {}

  private MissingFiles() {}

  static List<IncidentRow> find(Queries queries, ServiceRow all) {
    if (all.missing() < LEAST_CLIENTS) {
      return List.of();
    }
    return queries
        .records(
            Candidate.class,
            """
            with asked as (select *, status in (404, 410) as gone from activity where video is not null or playlist is not null),
            things as (
              select kind, video, rendition, playlist, sum(requests) as requests, sum(if(gone, requests, 0)) as missing,
                count(distinct if(gone, coalesce(address, viewer), null)) as clients,
                min(if(gone, server, null)) as server, max(if(gone, server, null)) as last_server,
                min(if(gone, from_time, null)) as from_time, max(if(gone, until_time, null)) as until_time
              from asked group by 1, 2, 3, 4),
            kinds as (select kind, sum(requests) as all_requests, sum(missing) as all_missing, count(*) as things from things group by 1)
            select video, rendition, playlist, if(server = last_server, server, null) as server, requests, missing, clients,
              from_time, until_time, all_requests, all_missing, things
            from things join kinds using (kind) where clients >= %s
            """
                .formatted(LEAST_CLIENTS))
        .stream()
        .filter(MissingFiles::standsOut)
        .sorted(
            Comparator.comparingLong(Candidate::clients)
                .reversed()
                .thenComparing(Candidate::toString))
        .limit(MOST_REPORTED)
        .map(MissingFiles::incident)
        .toList();
  }

  /**
   * A client's tries count as one. A log's only rendition is compared with a share of one in a
   * thousand.
   */
  private static boolean standsOut(Candidate thing) {
    double usual =
        (thing.allMissing - thing.missing + 1.0) / (thing.allRequests - thing.requests + 1000);
    return thing.missing > 3 * usual * thing.requests
        && Incidents.isBeyondChance(
            (double) thing.missing,
            (double) thing.requests,
            usual,
            (double) thing.missing / thing.clients,
            thing.things);
  }

  private static IncidentRow incident(Candidate thing) {
    String what =
        thing.video == null
            ? "the playlist whose url_key is " + thing.playlist
            : thing.video + (thing.rendition == null ? "" : " in " + thing.rendition);
    return new IncidentRow(
        Incidents.MISSING,
        thing.fromTimeMicros,
        thing.untilTimeMicros,
        thing.server,
        thing.video,
        thing.rendition,
        null,
        thing.missing,
        thing.requests,
        Units.formatCount(thing.missing, "request")
            + " of "
            + Units.formatCount(thing.clients, "client")
            + " for "
            + what
            + " found no file"
            + (thing.server == null ? "" : " at " + thing.server));
  }
}
