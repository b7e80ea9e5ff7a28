package dev.playhead.traffic;

import dev.playhead.trace.Micros;
import dev.playhead.trace.Units;
import dev.playhead.workspace.Queries;
import dev.playhead.workspace.findings.Finding;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Faults of a cache's settings that make repeated requests miss however soon they come. The
 * evidence is the requests within ten minutes of their object's last, when any cache should still
 * hold it.
 */
final class Suspects {
  static final long SOON_MICROS = 600 * Micros.PER_SECOND;
  private static final int LEAST_REQUESTS = 30;
  private static final double HARDLY_EVER = 0.02;
  private static final double OFTEN = 0.2;

  private final List<Evidence> evidence;

  /**
   * Such requests, by how they differ from the last.
   *
   * @param second the last was the object's first, and missed, so no other copy can have served
   *     them
   */
  record Evidence(boolean second, boolean otherUrl, boolean otherAgent, long requests, long hits) {}

  private record Tally(long requests, long hits) {
    boolean hardlyHits() {
      return requests >= LEAST_REQUESTS && hits < HARDLY_EVER * requests;
    }

    double hitRatio() {
      return (double) hits / requests;
    }

    String words() {
      return Units.formatCount(hits) + " of " + Units.formatCount(requests) + " hit";
    }
  }

  private Suspects(List<Evidence> evidence) {
    this.evidence = evidence;
  }

  static Optional<Finding> find(Queries queries) {
    return new Suspects(
            queries.records(
                Evidence.class,
                """
                select turn = 2 and not stored as second, other_url, other_agent, count(*) as requests, count_if(hit) as hits
                from repeats where soon group by 1, 2, 3
                """))
        .likeliest();
  }

  private Optional<Finding> likeliest() {
    Tally all = tally(any -> true);
    Tally sameUrl = tally(row -> !row.otherUrl);
    Tally otherUrl = tally(row -> row.otherUrl && row.second);
    Tally sameAgent = tally(row -> !row.otherAgent && row.second);
    Tally otherAgent = tally(row -> row.otherAgent && row.second);
    if (otherUrl.hardlyHits()
        && !sameUrl.hardlyHits()
        && tally(row -> row.otherUrl).hitRatio() < OFTEN) {
      return finding(
          Finding.Kind.TOKEN_IN_KEY,
          otherUrl,
          sameUrl,
          "The cache's key probably holds a token or the host. Of the second requests for an object"
              + " within ten minutes under another URL, "
              + otherUrl.words()
              + ". Of the repeats under the same URL, "
              + sameUrl.words()
              + ". 'playhead advise' prints a safe key");
    }
    if (all.hardlyHits()) {
      return finding(
          Finding.Kind.NOTHING_STORED,
          all,
          new Tally(0, 0),
          "The cache seems to store nothing. Of the requests that repeat one within ten minutes, "
              + all.words()
              + ". Look for answers without a lifetime, or with Set-Cookie or private, and for"
              + " requests with cookies");
    }
    if (otherAgent.hardlyHits() && sameAgent.hitRatio() > OFTEN) {
      return finding(
          Finding.Kind.COPY_PER_BROWSER,
          otherAgent,
          sameAgent,
          "The cache probably keeps a copy for each browser. Of the second requests for an object"
              + " within ten minutes, "
              + otherAgent.words()
              + " from another kind of browser, and "
              + sameAgent.words()
              + " from the same. Look for Vary: User-Agent in the origin's answers");
    }
    return Optional.empty();
  }

  private Tally tally(Predicate<Evidence> which) {
    return new Tally(
        evidence.stream().filter(which).mapToLong(Evidence::requests).sum(),
        evidence.stream().filter(which).mapToLong(Evidence::hits).sum());
  }

  private static Optional<Finding> finding(
      Finding.Kind kind, Tally suspect, Tally others, String text) {
    return Optional.of(
        Finding.of(kind, Finding.Severity.WARNING, text)
            .counting(suspect.hits, suspect.requests)
            .measuring(suspect.hitRatio(), others.hitRatio()));
  }
}
