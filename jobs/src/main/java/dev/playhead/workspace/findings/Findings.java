package dev.playhead.workspace.findings;

import static java.util.stream.Collectors.joining;

import dev.playhead.objects.KeyProof;
import dev.playhead.trace.Units;
import dev.playhead.workspace.LearnedUrls;
import dev.playhead.workspace.Manifest;
import dev.playhead.workspace.ServerFolders;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.UrlCensus;
import dev.playhead.workspace.UrlCensus.Count;
import dev.playhead.workspace.findings.Finding.Kind;
import dev.playhead.workspace.findings.Finding.Severity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.stream.Stream;

/** Makes the findings from the counts and proofs in a manifest, which add up over appends. */
public final class Findings {
  /** A rarer flaw changes no conclusion, and rarer bare question marks are some player's habit. */
  static final double NOTABLE_SHARE = 0.02;

  private static final double MOST_SKIPPED_SHARE = 0.05;

  private final LearnedUrls urls;
  private final Map<String, String> aliases;
  private final UrlCensus census;
  private final long requests;
  private final List<Finding> found = new ArrayList<>();

  private Findings(LearnedUrls urls) {
    this.urls = urls;
    census = urls.census();
    aliases = urls.proof().aliases();
    requests = census.count(Count.REQUESTS);
  }

  public static List<Finding> of(Manifest manifest) {
    return Stream.of(
            ofUrls(manifest).stream(),
            servers(manifest).stream(),
            manifest.assumptions().stream()
                .map(text -> Finding.of(Kind.ASSUMPTION, Severity.DETAIL, text)))
        .flatMap(findings -> findings)
        .toList();
  }

  /** All that was taken for granted, in words. */
  public static List<String> assumptions(Manifest manifest) {
    return Stream.concat(
            manifest.assumptions().stream(), servers(manifest).stream().map(Finding::text))
        .toList();
  }

  private static Optional<Finding> servers(Manifest manifest) {
    List<String> names =
        manifest.servers().folders().stream().map(ServerFolders::name).distinct().toList();
    String text =
        "the folders "
            + names.stream().limit(5).collect(joining(", "))
            + (names.size() > 5 ? " and " + (names.size() - 5) + " more" : "")
            + " are servers, since they hold files of the same names over the same days"
            + " (--server-pattern)";
    return names.isEmpty()
        ? Optional.empty()
        : Optional.of(
            Finding.of(Kind.ASSUMPTION, Severity.NOTE, text)
                .about("servers")
                .counting(names.size(), null));
  }

  public static List<Finding> ofUrls(Manifest manifest) {
    return ofUrls(manifest.learnedUrls(), manifest.totals());
  }

  /** {@code totals} are what came of the requests. */
  public static List<Finding> ofUrls(LearnedUrls urls, Totals totals) {
    Findings findings = new Findings(urls);
    findings.found.addAll(ReadingFindings.of(urls.audit()));
    findings.addLayouts();
    findings.addKeys();
    findings.addClients();
    findings.addOtherLines();
    findings.addDoubts(totals);
    return List.copyOf(findings.found);
  }

  /** For the terminal. That hosts differ is the rule, and a service may have many. */
  public static List<String> summary(List<Finding> findings) {
    List<Finding> aliases =
        findings.stream().filter(finding -> finding.kind() == Kind.ALIAS).limit(5).toList();
    return findings.stream()
        .filter(
            finding ->
                finding.kind() != Kind.SEPARATE_HOST
                    && (finding.kind() != Kind.ALIAS || aliases.contains(finding)))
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
    // A host has one verdict: against one of its aliases, or else against the main host.
    Map<List<?>, Finding> verdicts = new LinkedHashMap<>();
    urls.proof()
        .parts()
        .forEach(
            part ->
                verdicts.merge(
                    Arrays.asList(part.kind(), part.name(), part.folder(), part.words()),
                    verdict(part),
                    (first, later) ->
                        first.kind() != Kind.ALIAS && later.kind() == Kind.ALIAS ? later : first));
    found.addAll(verdicts.values());
    if (urls.proof().revoked()) {
      found.add(
          Finding.of(
              Kind.REVOKED_PROOF,
              Severity.WARNING,
              "An append has shown that what was taken for a token or an alias selects content. Run"
                  + " advise again, and replace the key that it printed before"));
    }
    if (urls.proof().revised()) {
      found.add(
          Finding.of(
              Kind.REVISED_KEY,
              Severity.WARNING,
              "An append changed what counts as a token or an alias. Earlier requests keep the keys"
                  + " of their time, so a file may count as two objects. Ingest the logs again with"
                  + " --overwrite"));
    }
  }

  private Finding verdict(KeyProof.Part part) {
    KeyProof.Evidence evidence = part.evidence();
    boolean host = part.kind() == KeyProof.Kind.HOST;
    String what =
        switch (part.kind()) {
          case HOST ->
              part.name().isEmpty()
                  ? "The host that the log does not name"
                  : "The host " + part.name();
          case FOLDER -> (part.words() == null ? "The folder in " : "The word in ") + part.name();
          case NAMED_IN_PATH -> "What the paths call a token, or have for an address,";
          case PARAMETER, NAMED_PARAMETER ->
              part.name().isEmpty()
                  ? "The parameter without a name"
                  : "The parameter " + part.name();
        };
    boolean merges =
        host
            ? Objects.equals(
                aliases.get(part.name()),
                aliases.getOrDefault(urls.proof().other(part), urls.proof().other(part)))
            : part.merges();
    String grounds =
        !KeyProof.arePersonal(evidence.values(), evidence.holders())
            ? "many clients share its values"
            : evidence.compared() == 0
                ? merges
                    ? "its name says so, and no size disagrees"
                    : "the log has nothing to show that"
                : Units.formatCount(evidence.agreeing())
                    + " of "
                    + Units.formatCount(evidence.compared(), "file")
                    + (host
                        ? " had one size on both"
                        : " had one size under several of its values");
    Kind kind =
        merges
            ? host ? Kind.ALIAS : Kind.PROVED_TOKEN
            : host ? Kind.SEPARATE_HOST : Kind.UNPROVED_TOKEN;
    return Finding.of(
            kind,
            Severity.DETAIL,
            what
                + (merges ? " is " : " is not proved to be ")
                + (host ? "an alias of " + urls.proof().other(part) : "a token")
                + ": "
                + grounds
                + (merges && evidence.contradicting() > 0
                    ? ". In "
                        + Units.formatCount(evidence.contradicting(), "file")
                        + " it changes what is sent, and those stay apart"
                    : "")
                + (!merges
                    ? ". It stays in the key"
                    : part.proved() && part.isPrintable()
                        ? ""
                        : ". It stays in the key that advise prints"))
        .about(part.name())
        .counting(evidence.agreeing(), evidence.compared());
  }

  private void addOtherLines() {
    long skipped = census.count(Count.OTHER_BYTES);
    long sent = census.count(Count.SENT_BYTES);
    if (skipped > MOST_SKIPPED_SHARE * sent) {
      String examples =
          census.others().stream()
              .filter(files -> 20 * files.bytes() >= skipped)
              .limit(3)
              .map(
                  files -> files.example() + " (" + Units.formatBytes((double) files.bytes()) + ")")
              .collect(joining(", "));
      found.add(
          Finding.of(
                  Kind.SKIPPED_BYTES,
                  Severity.WARNING,
                  Units.formatPercent((double) skipped / sent)
                      + " of the bytes went to lines that are not served media, and so are in no"
                      + " simulation. They are like "
                      + examples
                      + ". If those are media, describe them with --url-pattern")
              .counting(skipped, sent)
              .measuring((double) skipped / sent, MOST_SKIPPED_SHARE));
    }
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
    long keyless = census.count(Count.WITHOUT_KEYS);
    if (keyless > 0) {
      found.add(
          Finding.of(
                  Kind.ROWS_WITHOUT_KEYS,
                  Severity.NOTE,
                  "An earlier release stored "
                      + Units.formatCount(keyless, "request")
                      + " without their URLs, and they keep the objects that it gave them. A new"
                      + " request joins one of those if it has the same title, rendition and"
                      + " number. Where a title is now named otherwise, or --cache-key was given, a"
                      + " file counts as two objects. Ingest the logs again with --overwrite")
              .counting(keyless, null));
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
