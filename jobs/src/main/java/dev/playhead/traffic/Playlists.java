package dev.playhead.traffic;

import dev.playhead.row.ServiceRow;
import dev.playhead.trace.Units;
import dev.playhead.workspace.Queries;
import dev.playhead.workspace.findings.Finding;
import java.util.Comparator;
import java.util.List;

/**
 * Advice on the lifetime of playlists. One that its viewers fetch again and again is a live one.
 */
final class Playlists {
  private static final int LIVE_POLLS = 5;
  private static final int LEAST_REQUESTS = 100;

  /** A rarer expiry is not worth a change. */
  private static final double NOTABLE = 0.1;

  /** The served requests with a cache status for all live playlists, or for all others. */
  record Sums(boolean live, long requests, long hits, long expired, long playlists) {}

  private Playlists() {}

  static List<Finding> advice(Queries queries, ServiceRow all) {
    if (Double.isNaN(all.playlistHitRatio())) {
      return List.of();
    }
    return queries
        .records(
            Sums.class,
            """
            with playlists as (
              select sum(requests) >= %s * count(distinct viewer, time) as live, sum(hits + misses) as requests, sum(hits) as hits,
                sum(expired) as expired, count(distinct coalesce(server, '')) as copies
              from activity where kind = 'playlist' and %s group by playlist)
            select live, sum(requests) as requests, sum(hits) as hits, sum(expired) as expired, sum(copies) as playlists from playlists group by 1
            """
                .formatted(LIVE_POLLS, Activity.SERVED))
        .stream()
        .filter(sums -> sums.requests >= LEAST_REQUESTS)
        .sorted(Comparator.comparing(Sums::live))
        .map(Playlists::advice)
        .toList();
  }

  private static Finding advice(Sums sums) {
    double hitRatio = (double) sums.hits / sums.requests;
    double reachable = Math.max(hitRatio, 1 - (double) sums.playlists / sums.requests);
    boolean gains = !sums.live && reachable - hitRatio >= NOTABLE;
    String text =
        (sums.live ? "Live" : "On-demand")
            + " playlists have a hit ratio of "
            + Units.formatPercent(hitRatio)
            + (sums.live
                ? ". Their lifetime should be about half a segment: a longer one holds viewers"
                    + " back, and none sends each poll to the origin"
                : gains
                    ? (sums.expired > 0
                            ? ", and "
                                + Units.formatPercent((double) sums.expired / sums.requests)
                                + " had expired"
                            : "")
                        + ". If they are the same for all viewers and do not change, a lifetime of"
                        + " days would give up to "
                        + Units.formatPercent(reachable)
                    : "");
    return Finding.of(
            Finding.Kind.PLAYLIST_LIFETIME,
            gains ? Finding.Severity.NOTE : Finding.Severity.DETAIL,
            text)
        .about(sums.live ? "live" : "on-demand")
        .counting(sums.expired, sums.requests)
        .measuring(hitRatio, sums.live ? Double.NaN : reachable);
  }
}
