package dev.playhead.report;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.playhead.row.FitCurveRow;
import dev.playhead.row.FitRow;
import dev.playhead.row.QuantileRow;
import dev.playhead.table.ViewingTables;
import dev.playhead.trace.Units;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** How people watch: each metric's distribution, with its fits. */
final class DistributionSection {
  private static final Map<String, String> TITLES = new LinkedHashMap<>();

  static {
    TITLES.put("time_to_seek", "Time played until a seek");
    TITLES.put("session_length", "Session length");
    TITLES.put("watched_share", "Share of the video watched");
    TITLES.put("inter_seek", "Time played between seeks");
    TITLES.put("seek_forward", "Distance of a forward seek");
    TITLES.put("seek_backward", "Distance of a backward seek");
    TITLES.put("pause_length", "Length of a pause");
    TITLES.put("loop_length", "Length of a loop");
    TITLES.put("loop_count", "Returns in a loop");
    TITLES.put("loop_interval", "Time played until a loop");
    TITLES.put("inter_arrival", "Time between arrivals");
    TITLES.put("stream_gap", "Gap between streams on a video");
  }

  private DistributionSection() {}

  /** Its finding comes before those of other sections, and its charts after theirs. */
  static void findings(Page page) throws IOException {
    findings(page, Page.by(page.workspace.read(ViewingTables.DISTRIBUTIONS), QuantileRow::metric));
  }

  static void add(Page page) throws IOException {
    Map<String, List<QuantileRow>> metrics =
        Page.by(page.workspace.read(ViewingTables.DISTRIBUTIONS), QuantileRow::metric);
    Map<String, List<FitRow>> fits =
        Page.by(page.workspace.read(ViewingTables.FITS), FitRow::metric);
    Map<String, List<FitCurveRow>> curves =
        Page.by(page.workspace.read(ViewingTables.FIT_CURVES), FitCurveRow::metric);
    List<Block.Alternative> views = new ArrayList<>();
    List<List<TableCell>> summary = new ArrayList<>();
    TITLES.forEach(
        (metric, title) -> {
          List<QuantileRow> quantiles = metrics.getOrDefault(metric, List.of());
          List<FitRow> ofMetric = fits.getOrDefault(metric, List.of());
          if (quantiles.isEmpty() || ofMetric.isEmpty()) {
            return;
          }
          if (curves.containsKey(metric)) {
            views.add(
                new Block.Alternative(
                    title, view(title, ofMetric, requireNonNull(curves.get(metric)))));
          }
          FitRow best = ofMetric.stream().filter(FitRow::best).findFirst().orElse(ofMetric.get(0));
          summary.add(
              List.of(
                  TableCell.of(title),
                  TableCell.count(quantiles.get(0).samples()),
                  format(metric, at(quantiles, 0.5)),
                  format(metric, quantiles.get(0).mean()),
                  format(metric, at(quantiles, 0.9)),
                  TableCell.of(
                      !best.best()
                          ? "not fitted"
                          : best.parameters().isEmpty() ? "no family fits" : best.family()),
                  TableCell.ratio(best.ks())));
        });
    if (curves.containsKey("popularity") && fits.containsKey("popularity")) {
      views.add(
          new Block.Alternative(
              "Popularity by rank",
              popularity(
                  requireNonNull(fits.get("popularity")),
                  requireNonNull(curves.get("popularity")))));
    }
    if (summary.isEmpty()) {
      return;
    }

    List<Block> blocks =
        new ArrayList<>(
            List.of(
                new Block.Grid(
                    "Summary",
                    "A session that ends without a seek or a loop, or that the log's end cuts off,"
                        + " counts as at least that long. A dash is a figure that too few sessions"
                        + " last long enough to show. KS is the largest gap between the fit and the"
                        + " data.",
                    List.of(
                        "metric", "samples", "median", "mean", "90th percentile", "best fit", "KS"),
                    summary)));
    blocks.addAll(Page.choice("Metric", views));
    page.section("Distributions", blocks);
  }

  private static void findings(Page page, Map<String, List<QuantileRow>> metrics) {
    ToDoubleFunction<String> median = metric -> at(metrics.getOrDefault(metric, List.of()), 0.5);
    double length = median.applyAsDouble("session_length");
    double share = median.applyAsDouble("watched_share");
    double seek = median.applyAsDouble("time_to_seek");
    if (!Double.isNaN(length)) {
      String typical =
          "The typical session lasts "
              + Units.formatDuration(length)
              + (Double.isNaN(share)
                  ? ""
                  : " and plays " + Units.formatPercent(share) + " of its video");
      page.summary.offer(
          Summary.SentencePlace.EVENTS,
          new Summary.Sentence(
              "Viewers", typical + ".", false, Summary.Link.to("Each video", "Videos")));
      page.findings.add(
          typical
              + (Double.isNaN(seek)
                  ? "."
                  : ". Half of those who keep playing seek within "
                      + Units.formatDuration(seek)
                      + "."));
    }
  }

  private static List<Block> view(String title, List<FitRow> fits, List<FitCurveRow> rows) {
    FitRow first = fits.get(0);
    String metric = first.metric();
    Map<String, List<FitCurveRow>> curves = Page.by(rows, FitCurveRow::family);
    List<FitCurveRow> observed = curves.getOrDefault("observed", List.of());
    boolean censored = Objects.requireNonNullElse(first.censored(), 0L) > 0;
    // Of many samples only some points are kept, and steps between those would not be the data's.
    boolean stepped = first.samples() < 100 || observed.size() < 30;
    List<FitRow> ranked = ranked(fits);
    List<Block.Series> series =
        new ArrayList<>(
            List.of(
                curve(
                    censored ? "observed (Kaplan-Meier)" : "observed",
                    stepped ? "steps" : "line",
                    observed),
                new Block.Series(
                    "95% interval",
                    "band",
                    observed.stream()
                        .filter(row -> row.low() > 0)
                        .map(
                            row ->
                                Stream.of(row.value(), row.low(), row.high())
                                    .map(Block::brief)
                                    .toList())
                        .toList())));
    for (FitRow fit : ranked) {
      series.add(
          curve(
                  fit.family() + (fit.best() ? " (best)" : ""),
                  fit.best() ? "line" : "dashed",
                  curves.getOrDefault(fit.family(), List.of()))
              .shownIf(ranked.indexOf(fit) < 2));
    }
    // A logarithmic axis has no place for zeros, nor use for a few steps.
    boolean narrow =
        observed.stream()
            .allMatch(
                row ->
                    row.value() <= 20 * first.resolutionSeconds()
                        || (metric.equals("loop_count") && row.value() <= 20));
    String unit =
        metric.equals("watched_share")
            ? "ratio"
            : metric.equals("loop_count") ? "number" : "seconds";
    String label = title.toLowerCase(Locale.ROOT);
    Block.Axis x =
        narrow || unit.equals("ratio")
            ? Block.Axis.linear(label, unit)
            : Block.Axis.log(label, unit);
    List<Block> blocks =
        new ArrayList<>(
            List.of(
                new Block.Chart(
                    title,
                    FitText.sentence(first.note()),
                    x,
                    Block.Axis.linear("share above", "ratio").upTo(1),
                    series),
                new Block.Chart(
                    "Its tail",
                    "On these axes an exponential distribution is a straight line.",
                    Block.Axis.linear(label, unit),
                    Block.Axis.log("share above", "ratio"),
                    series.stream()
                        .filter(line -> !line.style().equals("band"))
                        .map(line -> aboveChance(line, first.samples()))
                        .toList())));
    blocks.addAll(table(fits));
    return blocks;
  }

  private static List<Block> popularity(List<FitRow> fits, List<FitCurveRow> rows) {
    Map<String, List<FitCurveRow>> curves = Page.by(rows, FitCurveRow::family);
    List<Block.Series> series =
        new ArrayList<>(
            List.of(curve("observed", "points", curves.getOrDefault("observed", List.of()))));
    ranked(fits)
        .forEach(
            fit ->
                series.add(
                    curve(
                        fit.family() + (fit.best() ? " (best)" : ""),
                        fit.best() ? "line" : "dashed",
                        curves.getOrDefault(fit.family(), List.of()))));
    List<Block> blocks =
        new ArrayList<>(
            List.of(
                new Block.Chart(
                    "Popularity by rank",
                    FitText.sentence(fits.get(0).note())
                        + " The lines include the slope that sorting by chance counts adds.",
                    Block.Axis.log("rank", "number"),
                    Block.Axis.log("share of sessions", "ratio"),
                    series)));
    blocks.addAll(table(fits));
    return blocks;
  }

  /** Each family's parameters, or nothing if none was fitted. */
  private static List<Block> table(List<FitRow> fits) {
    List<FitRow> ranked = ranked(fits);
    String verdict =
        fits.stream()
            .filter(fit -> fit.family().equals("empirical"))
            .map(fit -> FitText.sentence(fit.note()) + " ")
            .collect(joining());
    double lowest = ranked.stream().mapToDouble(FitRow::aic).min().orElse(0);
    return ranked.isEmpty()
        ? List.of()
        : List.of(
            new Block.Grid(
                "Fits",
                verdict
                    + "KS is the largest gap to the data. A fit is good if that is under 0.05, or"
                    + " within chance. The best is the good one with the lowest BIC.",
                List.of(
                    "family", "parameters [95% interval]", "KS", "AIC over the lowest", "verdict"),
                ranked.stream()
                    .map(
                        fit ->
                            List.of(
                                TableCell.of(fit.family()),
                                TableCell.of(FitText.parameters(fit)),
                                TableCell.ratio(fit.ks()),
                                TableCell.count(fit.aic() - lowest),
                                TableCell.of(
                                    fit.best()
                                        ? "best"
                                        : fit.good() == null
                                            ? ""
                                            : fit.good() ? "good" : "does not fit")))
                    .toList()));
  }

  private static List<FitRow> ranked(List<FitRow> fits) {
    return fits.stream()
        .filter(fit -> !fit.parameters().isEmpty())
        .sorted(Comparator.comparing((FitRow fit) -> !fit.best()).thenComparingDouble(FitRow::aic))
        .toList();
  }

  /** A fitted tail far below one sample would squeeze the data into a corner. */
  private static Block.Series aboveChance(Block.Series series, long samples) {
    return new Block.Series(
        series.name(),
        series.style(),
        series.points().stream().filter(point -> point.get(1) * samples > 0.2).toList(),
        series.off());
  }

  private static Block.Series curve(String name, String style, List<FitCurveRow> rows) {
    return Block.Series.of(name, style, rows, row -> Block.brief(row.value()), FitCurveRow::share);
  }

  private static double at(List<QuantileRow> quantiles, double quantile) {
    return quantiles.stream()
        .filter(row -> row.quantile() >= quantile)
        .mapToDouble(QuantileRow::value)
        .findFirst()
        .orElse(Double.NaN);
  }

  private static TableCell format(String metric, double value) {
    return switch (metric) {
      case "watched_share" -> TableCell.percent(value);
      case "loop_count" -> TableCell.number(value);
      default -> TableCell.seconds(value);
    };
  }
}
