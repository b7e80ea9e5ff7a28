package dev.playhead.report;

import dev.playhead.row.AdviceRow;
import dev.playhead.row.CurveRow;
import dev.playhead.row.ResultRow;
import dev.playhead.row.ServerCurveRow;
import dev.playhead.table.CacheTables;
import dev.playhead.trace.Units;
import dev.playhead.workspace.Totals;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** What the simulations say about the cache, for the first screen. Any advice comes before it. */
final class CacheFindings {
  /** The size named is that which gets this share of all the hits there are. */
  private static final double ENOUGH = 0.9;

  private CacheFindings() {}

  /**
   * @param scenarios the results of each
   * @param ofOne the curve of one cache for all requests
   */
  static void add(Page page, List<List<ResultRow>> scenarios, List<CurveRow> ofOne)
      throws IOException {
    Totals totals = page.manifest.totals();
    if (totals.requests() == 0) {
      return;
    }
    List<ServerCurveRow> ofEach = curveOfEach(page);
    int servers = ofEach.isEmpty() ? 1 : ofEach.get(0).servers();
    String each = servers == 1 ? "" : " on each of the " + servers + " servers";
    List<CurveRow> curve =
        servers == 1
            ? ofOne
            : ofEach.stream()
                .map(row -> new CurveRow(0, row.sizeBytes(), row.misses(), row.missRatio()))
                .toList();
    List<ResultRow> rows =
        scenarios.stream()
            .filter(results -> servers == 1 || results.get(0).partition().equals("server"))
            .findFirst()
            .orElse(List.of());
    double floor =
        curve.isEmpty()
            ? Math.min(1, (double) totals.footprint().blocks() / totals.requests())
            : curve.get(curve.size() - 1).missRatio();
    page.tile(Units.formatCount(totals.requests()), "requests");
    page.tile(
        Units.formatBytes(
            (double)
                (servers == 1
                    ? totals.footprint().bytes()
                    : curve.get(curve.size() - 1).sizeBytes())),
        "would hold it all" + each);
    page.tile(Units.formatPercent(floor), "miss even then");
    Optional<CurveRow> enough =
        curve.stream()
            .filter(row -> floor < 1 && 1 - row.missRatio() >= ENOUGH * (1 - floor))
            .findFirst();
    enough.ifPresent(
        row ->
            page.findings.add(
                "An LRU cache of "
                    + Units.formatBytes((double) row.sizeBytes())
                    + each
                    + " gets "
                    + Units.formatPercent(ENOUGH)
                    + " of the hits that any size can, and misses "
                    + Units.formatPercent(row.missRatio())
                    + " of requests."));
    if (totals.withCacheStatus() > 0) {
      page.findings.add(
          "The real cache missed "
              + Units.formatPercent(loggedMissRatio(totals))
              + " of the "
              + Units.formatCount(totals.withCacheStatus())
              + " requests whose status is logged."
              + curve.stream()
                  .filter(row -> row.missRatio() <= loggedMissRatio(totals) + 1e-9)
                  .findFirst()
                  .map(
                      row ->
                          (servers == 1
                                  ? " One simulated LRU cache matches that with "
                                  : " Simulated LRU caches match that with ")
                              + Units.formatBytes((double) row.sizeBytes())
                              + each
                              + ".")
                  .orElse(""));
    }
    if (servers > 1) {
      enough.ifPresent(
          separate ->
              ofOne.stream()
                  .filter(row -> row.misses() <= separate.misses())
                  .findFirst()
                  .ifPresent(
                      row ->
                          page.findings.add(
                              "If they divided the files by hashing, about "
                                  + Units.formatBytes((double) row.sizeBytes() / servers)
                                  + " on each would miss no more than "
                                  + Units.formatBytes((double) separate.sizeBytes())
                                  + " does.")));
    }
    rows.stream()
        .filter(row -> row.label().equals("lru"))
        .min(
            Comparator.comparingDouble(
                row -> Math.abs(row.sizeBytes() - 0.1 * totals.footprint().bytes())))
        .ifPresent(lru -> page.findings.add(rivals(lru, rows)));
    if (!page.workspace.has(CacheTables.ADVICE)) {
      page.findings.add(
          scenarios.isEmpty()
              ? "Run 'playhead simulate' on this workspace to compare caches, or 'playhead advise'"
                  + " for a size."
              : "For a size and settings to give your server, run 'playhead advise' on this"
                  + " workspace with a target, such as --target-miss "
                  + Units.plain(
                      Math.min(
                              99,
                              Math.ceil(
                                  100 * enough.map(CurveRow::missRatio).orElse((1 + floor) / 2)))
                          / 100)
                  + ".");
    }
  }

  /** Empty for one server, and where the advice was asked for one cache. */
  private static List<ServerCurveRow> curveOfEach(Page page) throws IOException {
    List<AdviceRow> headline = page.workspace.read(CacheTables.HEADLINE_ADVICE);
    boolean isOfOne =
        (headline.isEmpty() ? page.workspace.read(CacheTables.ADVICE) : headline)
            .stream().anyMatch(row -> "one".equals(row.layout()));
    return isOfOne ? List.of() : page.workspace.read(CacheTables.SERVER_CURVE);
  }

  static double loggedMissRatio(Totals totals) {
    return 1 - (double) totals.loggedHits() / totals.withCacheStatus();
  }

  private static String rivals(ResultRow lru, List<ResultRow> rows) {
    List<ResultRow> rivals =
        rows.stream()
            .filter(row -> row.size().equals(lru.size()))
            .sorted(Comparator.comparingDouble(ResultRow::missRatio))
            .toList();
    ResultRow best =
        rivals.stream()
            .filter(row -> !Set.of("belady", "pfoo-l").contains(row.policy()))
            .findFirst()
            .orElse(lru);
    return "With "
        + Units.formatBytes((double) lru.sizeBytes())
        + (lru.partition().equals("none") ? " of cache" : " (" + lru.system() + ")")
        + ", LRU misses "
        + Units.formatPercent(lru.missRatio())
        + " of requests"
        + (best.misses() < lru.misses()
            ? " and the best policy tried, "
                + best.label()
                + ", "
                + Units.formatPercent(best.missRatio())
                + "."
            : ".")
        + rivals.stream()
            .filter(row -> row.label().equals(CacheSection.BOUND))
            .findFirst()
            .map(
                bound ->
                    " Knowing the future would give "
                        + Units.formatPercent(bound.missRatio())
                        + ".")
            .orElse("");
  }
}
