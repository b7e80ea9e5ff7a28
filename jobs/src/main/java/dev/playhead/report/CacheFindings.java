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

/**
 * What the simulations say about the cache, for the summary and the findings. Any advice comes
 * before it.
 */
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
    String workingSet =
        Units.formatBytes(
            (double)
                (servers == 1
                    ? totals.footprint().bytes()
                    : curve.get(curve.size() - 1).sizeBytes()));
    page.tile(workingSet, "working set" + each);
    page.tile(Units.formatPercent(floor), "compulsory misses");
    page.summary.offer(
        Summary.FigurePlace.AUDIENCE, Units.formatCount(totals.requests()), "requests");
    page.summary.offer(Summary.FigurePlace.VOLUME, workingSet, "of distinct data (working set)");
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
    summarize(page, enough, floor, each);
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
        .ifPresent(lru -> page.findings.add(rivals(page, lru, rows)));
    if (!page.workspace.has(CacheTables.ADVICE)) {
      String target =
          Units.plain(
              Math.min(99, Math.ceil(100 * enough.map(CurveRow::missRatio).orElse((1 + floor) / 2)))
                  / 100);
      page.summary.suggest("advise", "--target-miss", target);
      page.findings.add(
          scenarios.isEmpty()
              ? "Run 'playhead simulate' on this workspace to compare caches, or 'playhead advise'"
                  + " for a size."
              : "For a size and settings to give your server, run 'playhead advise' on this"
                  + " workspace with a target, such as --target-miss "
                  + target
                  + ".");
    } else {
      page.summary.suggest("sql", "select policy, size_bytes, miss_ratio from advice");
    }
  }

  private static void summarize(Page page, Optional<CurveRow> enough, double floor, String each) {
    String most = Units.formatPercent(1 - floor);
    String text = "No size of cache has a hit ratio above " + most + " on this log.";
    if (enough.isPresent()) {
      String size = Units.formatBytes((double) enough.get().sizeBytes());
      String hits = Units.formatPercent(1 - enough.get().missRatio());
      text =
          "An LRU cache of "
              + size
              + each
              + " would have a hit ratio of "
              + hits
              + ", and no size gets above "
              + most
              + ".";
      // Beside an advised size, or the want of one, a second size would confuse.
      if (!page.summary.has(Summary.SentencePlace.CACHE)) {
        page.summary.offer(
            Summary.FigurePlace.CACHE_SIZE,
            size,
            "of cache" + each + " for a hit ratio of " + hits);
      }
    }
    page.summary.offer(
        Summary.SentencePlace.CACHE,
        new Summary.Sentence(
            "Cache", text, false, Summary.Link.to("Other sizes and policies", "Caches")));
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

  private static String rivals(Page page, ResultRow lru, List<ResultRow> rows) {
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
        + (lru.partition().equals("none")
            ? " of cache"
            : " (" + page.withLocalTimes(lru.system()) + ")")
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
