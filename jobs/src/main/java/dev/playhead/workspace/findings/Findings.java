package dev.playhead.workspace.findings;

import dev.playhead.media.KeyProof;
import dev.playhead.trace.Units;
import dev.playhead.workspace.LearnedUrls;
import dev.playhead.workspace.Manifest;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.UrlCensus;
import dev.playhead.workspace.UrlCensus.Count;
import dev.playhead.workspace.findings.Finding.Kind;
import dev.playhead.workspace.findings.Finding.Severity;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.Stream;

/** Makes the findings from the counts and proofs in a manifest, which add up over appends. */
public final class Findings {
  /** A rarer flaw changes no conclusion, and rarer bare question marks are some player's habit. */
  private static final double NOTABLE_SHARE = 0.02;

  private final LearnedUrls urls;
  private final UrlCensus census;
  private final long requests;
  private final List<Finding> found = new ArrayList<>();

  private Findings(LearnedUrls urls) {
    this.urls = urls;
    census = urls.census();
    requests = census.count(Count.REQUESTS);
  }

  public static List<Finding> of(Manifest manifest) {
    return Stream.concat(
            ofUrls(manifest).stream(),
            manifest.assumptions().stream()
                .map(text -> Finding.of(Kind.ASSUMPTION, Severity.DETAIL, text)))
        .toList();
  }

  public static List<Finding> ofUrls(Manifest manifest) {
    return ofUrls(manifest.learnedUrls(), manifest.totals());
  }

  /** {@code totals} are what came of the requests. */
  public static List<Finding> ofUrls(LearnedUrls urls, Totals totals) {
    Findings findings = new Findings(urls);
    findings.addLayouts();
    findings.addKeys();
    findings.addClients();
    findings.addDoubts(totals);
    return List.copyOf(findings.found);
  }

  /** For the terminal. That hosts differ is the rule, and a service may have many. */
  public static List<String> summary(List<Finding> findings) {
    return findings.stream()
        .filter(finding -> finding.kind() != Kind.SEPARATE_HOST)
        .map(Finding::text)
        .toList();
  }

  private void addLayouts() {
    addCount(
        Count.IN_MANIFESTS,
        Kind.MANIFESTS,
        Severity.NOTE,
        listed -> share(listed) + " of the requests are for segments that the manifests list");
    census.layouts().stream()
        .sorted(Comparator.comparingLong(use -> -use.requests()))
        .map(
            use ->
                Finding.of(
                        Kind.LAYOUT,
                        Severity.DETAIL,
                        use.layout().describe((double) use.requests() / requests))
                    .about(use.layout().pattern())
                    .counting(use.requests(), requests)
                    .measuring(use.layout().explained(), Double.NaN))
        .forEach(found::add);
    addCount(
        Count.WITHOUT_LAYOUT,
        Kind.NO_LAYOUT,
        Severity.NOTE,
        count ->
            Units.formatCount(count, "request")
                + " fit no learned layout, and are named by the habits of known packagers");
    addCount(
        Count.WITHOUT_RANGE,
        Kind.NO_RANGE,
        census.count(Count.WITHOUT_RANGE) >= NOTABLE_SHARE * requests
            ? Severity.WARNING
            : Severity.NOTE,
        count ->
            "For "
                + Units.formatCount(count, "partial response")
                + " the log has no range. Each counts as the start of its file, so the misses are a"
                + " lower bound. Log $http_range");
  }

  private void addKeys() {
    if (census.count(Count.WITH_HIDDEN_QUERY) >= NOTABLE_SHARE * requests) {
      addCount(
          Count.WITH_HIDDEN_QUERY,
          Kind.HIDDEN_QUERIES,
          Severity.WARNING,
          count ->
              "The log hides its queries, as Squid's does by default: "
                  + share(count)
                  + " of the URLs end in '?'. If the queries hold tokens or name the video, a real"
                  + " cache misses far more than is predicted. Set 'strip_query_terms off' in"
                  + " squid.conf, and ingest the new log");
    }
    long withTokens = census.count(Count.WITH_TOKENS);
    if (withTokens > 0 && urls.cacheKey().isEmpty()) {
      double stock = Math.min(1, (double) census.count(Count.URLS_WITH_TOKENS) / withTokens);
      double without = Math.min(1, (double) census.count(Count.OBJECTS_WITH_TOKENS) / withTokens);
      found.add(
          Finding.of(
                  Kind.TOKENS,
                  Severity.NOTE,
                  share(withTokens)
                      + " of the requests carry tokens, which the simulated cache leaves out of its"
                      + " key. With a stock key that has them, even a cache of any size misses"
                      + " about "
                      + Units.formatPercent(stock)
                      + " of those, against "
                      + Units.formatPercent(without)
                      + " without (--cache-key)")
              .counting(withTokens, requests)
              .measuring(stock, without));
    }
    urls.proof().parts().forEach(part -> found.add(verdict(part)));
    if (urls.proof().revoked()) {
      found.add(
          Finding.of(
              Kind.REVOKED_PROOF,
              Severity.WARNING,
              "An append has shown that what was taken for a token or an alias selects content. Run"
                  + " advise again, and replace the key that it printed before"));
    }
  }

  private Finding verdict(KeyProof.Part part) {
    KeyProof.Evidence evidence = part.evidence();
    boolean host = part.kind() == KeyProof.Kind.HOST;
    String what =
        switch (part.kind()) {
          case HOST -> "The host ";
          case FOLDER -> "The folder in ";
          case PARAMETER, NAMED_PARAMETER -> "The parameter ";
        };
    String grounds =
        evidence.contradicting() > 0 || (evidence.conflicting() > 0 && !part.proved())
            ? "it changes what is sent"
            : evidence.compared() == 0
                ? "the log has nothing to show that"
                : Units.formatCount(evidence.agreeing())
                    + " of "
                    + Units.formatCount(evidence.compared(), "sampled file")
                    + (host
                        ? " had one size on both"
                        : " had one size under several of its values");
    Kind kind =
        part.proved()
            ? host ? Kind.ALIAS : Kind.PROVED_TOKEN
            : host ? Kind.SEPARATE_HOST : Kind.UNPROVED_TOKEN;
    return Finding.of(
            kind,
            Severity.DETAIL,
            what
                + part.name()
                + (part.proved() ? " is " : " is not proved to be ")
                + (host ? "an alias of " + urls.proof().mainHost() : "a token")
                + ": "
                + grounds
                + (part.proved() ? "" : ". It stays in the key that advise prints"))
        .about(part.name())
        .counting(evidence.agreeing(), evidence.compared());
  }

  private void addClients() {
    addCount(
        Count.OF_ROBOTS,
        Kind.ROBOTS,
        Severity.NOTE,
        count ->
            "Crawlers and health checks made "
                + Units.formatCount(count, "request")
                + ". They load the cache, but are no audience (--robots)");
    int shared = urls.sharedNames().names().size();
    if (shared > 0 && requests > 0) {
      found.add(
          Finding.of(
                  Kind.SHARED_NAMES,
                  Severity.NOTE,
                  "Several people share "
                      + Units.formatCount(shared, "user name")
                      + ", and are told apart by their addresses and browsers")
              .counting(shared, null));
    }
  }

  /** Warns if what came of the names is not how people watch. */
  private void addDoubts(Totals totals) {
    long seeks = totals.plays() - totals.sessions();
    boolean mostlySeeks = 2 * seeks > totals.requests();
    boolean hasUrls = requests > 0 || !urls.oldSentences().isEmpty();
    if (hasUrls
        && totals.requests() >= 200
        && (mostlySeeks || 2 * totals.videos() > totals.requests())) {
      found.add(
          Finding.of(
                  Kind.DOUBTFUL_NAMES,
                  Severity.WARNING,
                  "Most requests came out as "
                      + (mostlySeeks ? "seeks" : "videos of their own")
                      + ", so the titles and positions are in doubt. The misses of general policies"
                      + " hold either way. Give --url-pattern or --manifests")
              .about(mostlySeeks ? "seeks" : "videos")
              .counting(mostlySeeks ? seeks : totals.videos(), totals.requests()));
    }
    urls.oldSentences()
        .forEach(
            text ->
                found.add(
                    Finding.of(
                        Kind.EARLIER_RELEASE,
                        Severity.DETAIL,
                        "An earlier release found: " + text)));
  }

  private void addCount(Count what, Kind kind, Severity severity, LongFunction<String> sentence) {
    long count = census.count(what);
    if (count > 0) {
      found.add(Finding.of(kind, severity, sentence.apply(count)).counting(count, requests));
    }
  }

  private String share(long count) {
    return Units.formatPercent((double) count / requests);
  }
}
