package dev.playhead.report;

import dev.playhead.row.BandwidthRow;
import dev.playhead.row.CurveRow;
import dev.playhead.row.ResultRow;
import dev.playhead.table.CacheTables;
import dev.playhead.tasks.Producer;
import dev.playhead.trace.Units;
import dev.playhead.workspace.MissingStops;
import dev.playhead.workspace.Totals;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Miss ratios against size, and the load on the origin. */
final class CacheSection {
  static final String BOUND = "belady:bypass=true";
  private static final int LEADING = 5;
  private static final Block.Axis SIZE = Block.Axis.log("cache size", "bytes");

  private CacheSection() {}

  /** What the chart and the table beside it both show. */
  private record Measure(
      String name,
      String note,
      String unit,
      ToDoubleFunction<ResultRow> value,
      boolean higherIsBetter) {
    TableCell cell(double figure) {
      return unit.equals("ratio") ? TableCell.finePercent(figure) : TableCell.bandwidth(figure);
    }
  }

  static void add(Page page) throws IOException {

    // Simulations with a series of bandwidth come from simulate. The others are a search's.
    Set<List<String>> simulated =
        page.scans.summarize(CacheTables.BANDWIDTH, CacheSection::simulations).stream()
            .flatMap(Set::stream)
            .collect(Collectors.toSet());
    List<ResultRow> results =
        page.workspace.read(CacheTables.RESULTS).stream()
            .filter(row -> simulated.contains(row.cell()))
            .toList();
    List<CurveRow> curve =
        page.workspace.read(CacheTables.LRU_CURVE).stream()
            .sorted(Comparator.comparingLong(CurveRow::sizeBytes))
            .toList();

    List<List<ResultRow>> scenarios =
        page.first(
            8, Page.by(results, ResultRow::scenario).values(), "scenarios in the table results");
    List<Block.Alternative> options = new ArrayList<>();
    for (List<ResultRow> rows : scenarios) {
      Map<String, List<ResultRow>> policies = new LinkedHashMap<>();
      page.first(32, leadersFirst(rows), "policies in the table results")
          .forEach(policy -> policies.put(policy.getKey(), policy.getValue()));
      List<String> sizes =
          page.first(
              20,
              rows.stream()
                  .sorted(Comparator.comparingLong(ResultRow::sizeBytes))
                  .map(ResultRow::size)
                  .distinct()
                  .toList(),
              "sizes in the table results");
      List<Block> blocks = new ArrayList<>();
      blocks.add(
          measures(
              page,
              policies,
              sizes,
              rows.get(0).scenario().equals("none") ? curve : List.of(),
              MissingStops.caveat(page.workspace, rows).map(text -> " " + text).orElse("")));

      blocks.addAll(load(page, policies, sizes));
      options.add(new Block.Alternative(page.withLocalTimes(rows.get(0).system()), blocks));
    }
    CacheFindings.add(page, scenarios, curve);
    page.section("Caches", Page.choice("System", options));
  }

  /** LRU and the bound are the yardsticks. After them come the policies that miss least. */
  private static List<Map.Entry<String, List<ResultRow>>> leadersFirst(List<ResultRow> rows) {
    Map<String, Double> usual =
        rows.stream()
            .collect(
                Collectors.groupingBy(
                    ResultRow::size, Collectors.averagingDouble(ResultRow::missRatio)));
    return Page.by(rows, ResultRow::label).entrySet().stream()
        .sorted(
            Comparator.<Map.Entry<String, List<ResultRow>>>comparingInt(
                    policy ->
                        policy.getKey().equals("lru")
                            ? 0
                            : policy.getKey().equals(BOUND)
                                ? 1
                                : policy.getKey().startsWith("belady") ? 3 : 2)
                .thenComparingDouble(
                    policy ->
                        policy.getValue().stream()
                            .mapToDouble(
                                row -> row.missRatio() - usual.getOrDefault(row.size(), 0.0))
                            .average()
                            .orElse(0)))
        .toList();
  }

  private static boolean leads(Map<String, List<ResultRow>> policies, String label) {
    return policies.keySet().stream().limit(LEADING).anyMatch(label::equals);
  }

  private static Set<List<String>> simulations(Producer<BandwidthRow> rows) throws IOException {
    Set<List<String>> keys = new HashSet<>();
    rows.produce(row -> keys.add(row.cell()));
    return keys;
  }

  private static Block measures(
      Page page,
      Map<String, List<ResultRow>> policies,
      List<String> sizes,
      List<CurveRow> curve,
      String caveat) {
    List<ResultRow> all = policies.values().stream().flatMap(List::stream).toList();
    boolean equal =
        all.stream().allMatch(row -> Math.abs(row.missRatio() - row.byteMissRatio()) < 1e-9);
    String note =
        "For "
            + page.withLocalTimes(all.get(0).system())
            + "."
            + (!policies.containsKey(BOUND)
                ? ""
                : " Belady's policy knows the future"
                    + (equal
                        ? ", and no other can miss less."
                        : "; with unequal blocks it is a reference, not a proven bound."));

    List<Measure> measures =
        List.of(
            new Measure("Request miss ratio", note, "ratio", ResultRow::missRatio, false),
            new Measure("Byte miss ratio", note, "ratio", ResultRow::byteMissRatio, false),
            new Measure(
                "First-block hit ratio",
                "The share of sessions that start from the cache.",
                "ratio",
                ResultRow::firstBlockHitRatio,
                true),
            new Measure(
                "Peak origin traffic",
                "The misses of the busiest window.",
                "bandwidth",
                ResultRow::peakBandwidth,
                false),
            new Measure(
                "95th percentile of origin traffic",
                "Idle windows count too.",
                "bandwidth",
                ResultRow::p95Bandwidth,
                false));
    List<Block.Alternative> options = new ArrayList<>();
    for (Measure measure : measures) {
      List<Block.Series> series = new ArrayList<>(series(policies, measure.value()));
      if (options.isEmpty()) {
        series.addAll(yardsticks(page, all, curve));
      }
      Block chart =
          new Block.Chart(
              measure.name() + " against size",
              measure.note(),
              SIZE,
              Block.Axis.linear(measure.name().toLowerCase(Locale.ROOT), measure.unit()),
              series);
      options.add(
          new Block.Alternative(
              measure.name(), List.of(chart, table(policies, sizes, measure, caveat))));
    }
    return new Block.Choice("Measure", options);
  }

  /** LRU's exact curve and the real cache's figure, which are known only as request miss ratios. */
  private static List<Block.Series> yardsticks(
      Page page, List<ResultRow> all, List<CurveRow> curve) {
    LongSummaryStatistics sizes =
        all.stream().mapToLong(ResultRow::sizeBytes).filter(bytes -> bytes > 0).summaryStatistics();
    List<Block.Series> misses = new ArrayList<>();
    List<CurveRow> near =
        curve.stream()
            .filter(
                row ->
                    row.sizeBytes() >= sizes.getMin() / 1.5
                        && row.sizeBytes() <= 1.5 * sizes.getMax())
            .toList();
    if (!near.isEmpty()) {
      misses.add(
          Block.Series.of(
              "lru, every size",
              "backdrop",
              near,
              row -> (double) row.sizeBytes(),
              CurveRow::missRatio));
    }
    Totals totals = page.manifest.totals();
    if (totals.withCacheStatus() > 0 && sizes.getCount() > 0) {
      misses.add(
          Block.Series.of(
              "measured in the log",
              "dashed",
              List.of(sizes.getMin(), sizes.getMax() + 1),
              Long::doubleValue,
              size -> CacheFindings.loggedMissRatio(totals)));
    }
    return misses;
  }

  private static List<Block.Series> series(
      Map<String, List<ResultRow>> policies, ToDoubleFunction<ResultRow> measure) {
    return policies.entrySet().stream()
        .map(
            policy ->
                Block.Series.of(
                        policy.getKey(),
                        policy.getKey().equals(BOUND) ? "bound" : "points",
                        policy.getValue().stream().limit(200).toList(),
                        row -> (double) row.sizeBytes(),
                        measure)
                    .shownIf(leads(policies, policy.getKey())))
        .toList();
  }

  private static Block table(
      Map<String, List<ResultRow>> policies, List<String> sizes, Measure measure, String caveat) {
    Comparator<List<ResultRow>> lowestFirst =
        Comparator.comparingDouble(
            rows -> rows.stream().mapToDouble(measure.value()).average().orElse(0));
    List<List<TableCell>> lines = new ArrayList<>();
    for (List<ResultRow> rows :
        policies.values().stream()
            .sorted(measure.higherIsBetter() ? lowestFirst.reversed() : lowestFirst)
            .toList()) {
      List<TableCell> cells = new ArrayList<>(List.of(TableCell.of(rows.get(0).label())));
      for (String size : sizes) {
        cells.add(
            measure.cell(
                rows.stream()
                    .filter(row -> row.size().equals(size))
                    .mapToDouble(measure.value())
                    .findFirst()
                    .orElse(Double.NaN)));
      }
      lines.add(cells);
    }
    return new Block.Grid(
        measure.name(),
        "Best first. A size with % is a share of the working set, all the distinct blocks"
            + " requested."
            + caveat,
        Stream.concat(Stream.of("policy"), sizes.stream().map(size -> sizeName(policies, size)))
            .toList(),
        lines);
  }

  /** In bytes as on the chart's axis, and then as it was given unless that is the same. */
  private static String sizeName(Map<String, List<ResultRow>> policies, String size) {
    String bytes =
        policies.values().stream()
            .flatMap(List::stream)
            .filter(row -> row.size().equals(size))
            .findFirst()
            .map(row -> Units.formatBytes((double) row.sizeBytes()))
            .orElse(size);
    return bytes.replace(" ", "").equals(size)
        ? bytes
        : bytes + " (" + size + (size.matches("\\d+") ? " blocks)" : ")");
  }

  private static List<Block> load(
      Page page, Map<String, List<ResultRow>> policies, List<String> sizes) throws IOException {
    List<String> shown = page.first(6, sizes, "sizes in the table bandwidth");
    Set<List<String>> wanted =
        policies.values().stream()
            .flatMap(List::stream)
            .filter(row -> shown.contains(row.size()))
            .map(ResultRow::cell)
            .collect(Collectors.toSet());
    Map<List<String>, List<BandwidthRow>> loads =
        Page.by(
            page.scans.select(CacheTables.BANDWIDTH, row -> wanted.contains(row.cell())),
            BandwidthRow::cell);
    return Page.choice(
        "Cache size",
        shown.stream()
            .map(
                size ->
                    new Block.Alternative(
                        sizeName(policies, size),
                        List.of(
                            new Block.Chart(
                                "Origin traffic over time",
                                "What the misses read, at a size of "
                                    + sizeName(policies, size)
                                    + ".",
                                Block.Axis.linear("time", "time"),
                                Block.Axis.linear("mean bandwidth", "bandwidth"),
                                policies.values().stream()
                                    .flatMap(List::stream)
                                    .filter(row -> row.size().equals(size))
                                    .map(
                                        row ->
                                            Block.Series.of(
                                                    row.label(),
                                                    row.label().equals(BOUND) ? "bound" : "line",
                                                    Page.fullSteps(
                                                        loads.getOrDefault(row.cell(), List.of())),
                                                    point -> point.timeMicros() / 1000.0,
                                                    BandwidthRow::mean)
                                                .shownIf(leads(policies, row.label())))
                                    .toList()))))
            .toList());
  }
}
