package dev.playhead.report;

import static java.util.Objects.requireNonNull;

import dev.playhead.api.Internal;
import dev.playhead.row.AdviceRow;
import dev.playhead.row.FindingRow;
import dev.playhead.trace.Units;
import dev.playhead.workspace.findings.Finding;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The advice in plain sentences, for the terminal and the report. The rows come in the table's
 * order.
 */
@Internal
public final class AdviceSentences {
  private AdviceSentences() {}

  /**
   * What matters most comes first: a log that cannot show the misses, or a key that causes them.
   */
  public static List<String> of(List<AdviceRow> rows, List<FindingRow> findings) {
    Stream<String> blind =
        findings.stream()
            .filter(finding -> !rows.isEmpty() && Finding.Kind.HIDDEN_QUERIES.isOf(finding))
            .map(finding -> finding.text() + ".");
    Stream<String> key = gainsMostByKey(rows).map(row -> keyGain(row, findings)).stream();
    return Stream.of(blind, key, sizes(rows).stream()).flatMap(part -> part).distinct().toList();
  }

  /** With the answer to a question, if {@code headline} has rows, after that for the log itself. */
  public static List<String> of(
      List<AdviceRow> rows, List<AdviceRow> headline, List<FindingRow> findings) {
    return headline.isEmpty()
        ? of(rows, findings)
        : Stream.concat(of(headline, findings).stream(), ofQuestion(rows, headline).stream())
            .toList();
  }

  /** For another audience or other edges. It does not repeat the headline's warnings. */
  public static List<String> ofQuestion(List<AdviceRow> rows, List<AdviceRow> headline) {
    List<String> said =
        Stream.concat(
                warnings(asTheyStand(headline).stream().filter(AdviceSentences::isServer).toList())
                    .stream(),
                LayoutSentences.warnings(headline).stream())
            .toList();
    return sizes(rows).stream().filter(sentence -> !said.contains(sentence)).toList();
  }

  /** Without the rows of the layouts that are only compared. */
  public static List<AdviceRow> asTheyStand(List<AdviceRow> rows) {
    return rows.stream().filter(row -> Objects.equals(row.layout(), rows.get(0).layout())).toList();
  }

  /** The first server for which no other setting gains as much as the key. */
  static Optional<AdviceRow> gainsMostByKey(List<AdviceRow> rows) {
    return rows.stream().filter(row -> "key".equals(row.largestGain())).findFirst();
  }

  private static String keyGain(AdviceRow server, List<FindingRow> findings) {
    return "The cache key matters most. The default key holds "
        + (findings.stream().anyMatch(Finding.Kind.PROVED_TOKEN::isOf)
            ? "each viewer's tokens"
            : "hosts that are aliases")
        + ", and with it "
        + name(server)
        + "'s "
        + AdviceMeasure.of(server).words
        + " would be "
        + measure(server, server.withDefaultKey())
        + " instead of "
        + measure(server, achieved(server))
        + ".";
  }

  /** The stock servers, then what a better policy would add, then the warnings. */
  private static List<String> sizes(List<AdviceRow> all) {
    List<AdviceRow> rows = asTheyStand(all);
    AdviceRow lru = rows.stream().filter(row -> name(row).equals("lru")).findFirst().orElse(null);
    if (lru == null) {
      return List.of();
    }
    String goal =
        lru.target()
            + (lru.audience() == 1
                ? ""
                : ", with "
                    + Units.plain(lru.audience())
                    + " times the audience (a synthetic twin)");
    List<AdviceRow> servers = rows.stream().filter(AdviceSentences::isServer).toList();
    List<AdviceRow> met = servers.stream().filter(row -> row.sizeBytes() != null).toList();
    if (lru.sizeBytes() == null && met.isEmpty()) {
      return Stream.of(
              Stream.of(
                  "No cache reaches "
                      + goal
                      + (LayoutSentences.edges(lru) == 1
                          ? ""
                          : " on " + LayoutSentences.edges(lru) + " separate servers")
                      + ": the compulsory misses alone, each block's first request, come to "
                      + measure(lru, lru.floor())
                      + ". Only a longer log, a warm-up (--warmup) or loading ahead gets below"
                      + " that."),
              LayoutSentences.of(all).stream(),
              warnings(List.of(lru)).stream(),
              LayoutSentences.warnings(all).stream())
          .flatMap(part -> part)
          .toList();
    }
    List<String> sentences = new ArrayList<>();
    for (AdviceRow server : met) {
      sentences.add(
          (sentences.isEmpty() ? "For " + goal + ", " : "")
              + name(server)
              + " needs "
              + size(server, sentences.isEmpty())
              + (server.withDefaults() > 1.01 * achieved(server)
                  ? ". With its default settings that size gives "
                      + measure(server, server.withDefaults())
                      + "."
                  : "."));
    }
    servers.stream()
        .filter(row -> row.sizeBytes() == null)
        .forEach(
            row ->
                sentences.add(
                    name(row) + " reaches " + (met.isEmpty() ? goal : "that") + " at no size."));
    if (lru.sizeBytes() != null) {
      sentences.add(
          (met.isEmpty() ? "For " + goal + ", a" : "A")
              + " plain LRU cache needs "
              + size(lru, met.isEmpty())
              + ".");
    }
    sentences.addAll(LayoutSentences.of(all));
    better(rows, lru, "general")
        .ifPresent(
            row ->
                sentences.add(
                    "A cache that can run "
                        + row.policy()
                        + " needs "
                        + size(row, false)
                        + ", "
                        + saving(row, lru)
                        + " less than LRU."));
    better(rows, lru, "stream-aware")
        .ifPresent(
            row ->
                sentences.add(
                    "A stream-aware server with "
                        + row.policy()
                        + " needs "
                        + size(row, false)
                        + ", "
                        + saving(row, lru)
                        + " less than LRU."));
    met.stream()
        .filter(row -> "checked".equals(row.access()))
        .findFirst()
        .map(AdviceSentences::checks)
        .ifPresent(sentences::add);
    // A server that reaches nothing may say why.
    sentences.addAll(
        warnings(
            met.isEmpty() ? Stream.concat(servers.stream(), Stream.of(lru)).toList() : servers));
    sentences.addAll(LayoutSentences.warnings(all));
    return sentences;
  }

  private static String checks(AdviceRow server) {
    return "The origin still judges every request, and "
        + name(server)
        + " sends it "
        + Units.formatCount(requireNonNull(server.originRequests()), "request")
        + ", fetches included. If anyone may see the files, --access public saves the checks.";
  }

  /** Workspaces of earlier versions call LRU's row stock. */
  public static boolean isServer(AdviceRow row) {
    return row.kind().equals("stock") && !name(row).equals("lru");
  }

  /** Without its settings. */
  public static String name(AdviceRow row) {
    return row.policy().split(":", 2)[0];
  }

  /** Each once, with the servers that it is about unless those are all. */
  private static List<String> warnings(List<AdviceRow> rows) {
    Map<String, List<String>> about = new LinkedHashMap<>();
    rows.forEach(
        row ->
            Objects.requireNonNullElse(row.notes(), "")
                .lines()
                .forEach(
                    note ->
                        about.computeIfAbsent(note, unused -> new ArrayList<>()).add(name(row))));
    long sized = rows.stream().filter(row -> row.sizeBytes() != null).count();
    List<String> all =
        rows.stream()
            .filter(row -> sized == 0 || row.sizeBytes() != null)
            .map(AdviceSentences::name)
            .toList();
    return about.entrySet().stream()
        .map(
            note ->
                (note.getValue().containsAll(all) ? "" : String.join(", ", note.getValue()) + ": ")
                    + note.getKey())
        .toList();
  }

  private static Optional<AdviceRow> better(List<AdviceRow> rows, AdviceRow lru, String kind) {
    return rows.stream()
        .filter(
            row ->
                row.kind().equals(kind)
                    && (isCheapest(row) ? row.monthlyCost() < lru.monthlyCost() : row.saving() > 0))
        .findFirst();
  }

  private static String saving(AdviceRow row, AdviceRow lru) {
    return Units.formatPercent(
        isCheapest(row) ? 1 - row.monthlyCost() / lru.monthlyCost() : row.saving());
  }

  private static boolean isCheapest(AdviceRow row) {
    return AdviceMeasure.of(row) == AdviceMeasure.MONTHLY_COST;
  }

  private static double achieved(AdviceRow row) {
    return switch (AdviceMeasure.of(row)) {
      case MISS_RATIO -> row.missRatio();
      case BYTE_MISS_RATIO -> row.byteMissRatio();
      case PEAK_BANDWIDTH -> row.peakBandwidth();
      case P95_BANDWIDTH -> row.p95Bandwidth();
      case MONTHLY_COST -> row.monthlyCost();
    };
  }

  private static String measure(AdviceRow row, double value) {
    return AdviceMeasure.of(row).format(value);
  }

  /** The first size of an answer says how many caches there are. */
  private static String size(AdviceRow row, boolean first) {
    return Units.formatBytes((double) requireNonNull(row.sizeBytes()))
        + (LayoutSentences.edges(row) == 1
            ? ""
            : " on each"
                + (first ? " of " + Units.formatCount(LayoutSentences.edges(row), "server") : ""))
        + (isCheapest(row) ? " for " + measure(row, row.monthlyCost()) : "");
  }
}
