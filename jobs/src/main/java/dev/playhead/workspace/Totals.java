package dev.playhead.workspace;

import dev.playhead.replay.requests.Footprint;
import java.io.Serializable;

/**
 * The size of a workspace's audience.
 *
 * @param requests block requests, from plays and from logged requests
 * @param loggedRequests rows of the requests table
 * @param anonymous requests of a trace without viewers
 * @param withServer plays and logged requests that name their server
 * @param gapMicros the whole hours of the silences that last a day or more
 * @param withCacheStatus logged requests that say whether they were hits
 */
public record Totals(
    long videos,
    long sessions,
    long plays,
    long requests,
    long loggedRequests,
    long anonymous,
    long withServer,
    long withCacheStatus,
    long loggedHits,
    Footprint footprint,
    long firstMicros,
    long lastMicros,
    long gapMicros)
    implements Serializable {
  public static final Totals NONE =
      new Totals(0, 0, 0, 0, 0, 0, 0, 0, 0, new Footprint(0, 0), Long.MAX_VALUE, Long.MIN_VALUE, 0);

  public Totals plus(Totals other) {
    return new Totals(
        videos + other.videos,
        sessions + other.sessions,
        plays + other.plays,
        requests + other.requests,
        loggedRequests + other.loggedRequests,
        anonymous + other.anonymous,
        withServer + other.withServer,
        withCacheStatus + other.withCacheStatus,
        loggedHits + other.loggedHits,
        footprint.plus(other.footprint),
        Math.min(firstMicros, other.firstMicros),
        Math.max(lastMicros, other.lastMicros),
        0);
  }

  /** With what only the whole log shows. Without any session, all its requests are as a trace's. */
  public Totals finished(long gaps, boolean hasTrace) {
    return new Totals(
        videos + (hasTrace ? 1 : 0),
        sessions,
        plays,
        requests,
        loggedRequests,
        sessions == 0 ? loggedRequests : anonymous,
        withServer,
        withCacheStatus,
        loggedHits,
        footprint,
        firstMicros,
        lastMicros,
        gaps);
  }

  /** The span without its gaps, by which rates are to be divided. */
  public long activeMicros() {
    return spanMicros() - gapMicros;
  }

  public long spanMicros() {
    return firstMicros > lastMicros ? 0 : lastMicros - firstMicros;
  }
}
