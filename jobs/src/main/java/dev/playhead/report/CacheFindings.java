package dev.playhead.report;

import dev.playhead.row.CurveRow;
import dev.playhead.row.ResultRow;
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
   * @param rows of one scenario, or none
   */
  static void add(Page page, List<ResultRow> rows, List<CurveRow> curve) throws IOException {
    Totals totals = page.manifest.totals();
    if (totals.requests() == 0) {
      return;
    }
    double floor =
        curve.isEmpty()
            ? Math.min(1, (double) totals.footprint().blocks() / totals.requests())
            : curve.get(curve.size() - 1).missRatio();
    page.tile(Units.formatCount(totals.requests()), "requests");
    page.tile(Units.formatBytes((double) totals.footprint().bytes()), "would hold it all");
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
                          " One simulated LRU cache matches that with "
                              + Units.formatBytes((double) row.sizeBytes())
                              + ".")
                  .orElse(""));
    }
    rows.stream()
        .filter(row -> row.label().equals("lru"))
        .min(
            Comparator.comparingDouble(
                row -> Math.abs(row.sizeBytes() - 0.1 * totals.footprint().bytes())))
        .ifPresent(lru -> page.findings.add(rivals(lru, rows)));
    if (!page.workspace.has(CacheTables.ADVICE)) {
      page.findings.add(
          rows.isEmpty()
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
