package dev.playhead.report;

import static java.util.stream.Collectors.joining;

import dev.playhead.row.FitRow;
import dev.playhead.row.QuantileRow;
import dev.playhead.table.ViewingTables;
import dev.playhead.trace.Units;
import dev.playhead.workload.FittedFamilies;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.distribution.RealDistribution;

/** How people watch: each metric's distribution, with its fits. */
final class DistributionSection {
  private static final Map<String, String> TITLES = new LinkedHashMap<>();

  static {
    TITLES.put("session_length", "Session length");
    TITLES.put("inter_seek", "Time played between seeks");
    TITLES.put("watched_share", "Share of the video watched");
    TITLES.put("seek_forward", "Distance of a forward seek");
    TITLES.put("seek_backward", "Distance of a backward seek");
    TITLES.put("pause_length", "Length of a pause");
    TITLES.put("loop_length", "Length of a loop");
    TITLES.put("loop_count", "Returns in a loop");
    TITLES.put("loop_interval", "Time played between loops");
    TITLES.put("inter_arrival", "Time between arrivals");
    TITLES.put("stream_gap", "Gap between streams on a video");
  }

  private DistributionSection() {}

  static void add(Page page) throws IOException {
    Map<String, List<QuantileRow>> metrics =
        Page.by(page.workspace.read(ViewingTables.DISTRIBUTIONS), QuantileRow::metric);
    Map<String, List<FitRow>> fits =
        Page.by(page.workspace.read(ViewingTables.FITS), FitRow::metric);
    List<Block.Alternative> charts = new ArrayList<>();
    List<List<String>> summary = new ArrayList<>();
    TITLES.forEach(
        (metric, title) -> {
          List<QuantileRow> quantiles = metrics.getOrDefault(metric, List.of());
          List<FitRow> own = fits.getOrDefault(metric, List.of());
          if (!quantiles.isEmpty() && !own.isEmpty()) {
            charts.add(new Block.Alternative(title, List.of(chart(title, quantiles, own))));
            FitRow best = own.stream().filter(FitRow::best).findFirst().orElse(own.get(0));
            summary.add(
                List.of(
                    title,
                    Units.formatCount(quantiles.get(0).samples()),
                    format(metric, at(quantiles, 0.5)),
                    format(metric, quantiles.get(0).mean()),
                    format(metric, at(quantiles, 0.9)),
                    best.best() ? describe(best) : "not fitted",
                    Page.ratio(best.ks())));
          }
        });
    if (charts.isEmpty()) {
      return;
    }

    ToDoubleFunction<String> median =
        metric -> metrics.containsKey(metric) ? at(metrics.get(metric), 0.5) : Double.NaN;
    if (metrics.containsKey("session_length") && metrics.containsKey("watched_share")) {
      page.findings.add(
          "The typical session lasts "
              + Units.formatDuration(median.applyAsDouble("session_length"))
              + " and plays "
              + Units.formatPercent(median.applyAsDouble("watched_share"))
              + " of its video"
              + (metrics.containsKey("inter_seek")
                  ? ". Half of all seeks come within "
                      + Units.formatDuration(median.applyAsDouble("inter_seek"))
                      + " of playing."
                  : "."));
    }
    page.section(
        "Viewing",
        List.of(
            new Block.Choice("Metric", false, charts),
            new Block.Grid(
                "Summary",
                "The best family by AIC. KS is the largest gap between it and the data. Open plays"
                    + " add no time.",
                List.of("metric", "samples", "median", "mean", "90th percentile", "best fit", "KS"),
                summary)));
  }

  static String describe(FitRow fit) {
    return fit.family()
        + new TreeMap<>(fit.parameters())
            .entrySet().stream()
                .map(
                    entry ->
                        entry.getKey()
                            + " "
                            + Units.rounded(Math.rint(1e4 * entry.getValue()) / 1e4))
                .collect(joining(", ", " (", ")"));
  }

  private static Block chart(String title, List<QuantileRow> quantiles, List<FitRow> fits) {
    String metric = quantiles.get(0).metric();
    List<QuantileRow> positive = quantiles.stream().filter(row -> row.value() > 0).toList();
    double zeros =
        quantiles.stream()
            .filter(row -> row.value() == 0)
            .mapToDouble(QuantileRow::quantile)
            .max()
            .orElse(0);
    List<Block.Series> series =
        new ArrayList<>(
            List.of(
                Block.Series.of(
                    "observed",
                    "area",
                    positive,
                    row -> Block.brief(row.value()),
                    QuantileRow::quantile)));
    for (FitRow fit :
        fits.stream()
            .filter(fit -> !fit.parameters().isEmpty())
            .sorted(Comparator.comparingDouble(FitRow::aic))
            .toList()) {
      RealDistribution fitted = FittedFamilies.distribution(fit.family(), fit.parameters());
      double share = (double) fit.samples() / quantiles.get(0).samples();
      series.add(
          Block.Series.of(
              fit.family() + (fit.best() ? " (best)" : ""),
              fit.best() ? "line" : "dashed",
              positive,
              row -> Block.brief(row.value()),
              row -> Math.min(1, zeros + share * fitted.cumulativeProbability(row.value()))));
    }
    String note = fits.get(0).note();
    Block.Axis x =
        metric.equals("watched_share")
            ? Block.Axis.linear("share watched", "ratio")
            : Block.Axis.log(
                title.toLowerCase(Locale.ROOT), metric.equals("loop_count") ? "number" : "seconds");
    return new Block.Chart(
        title,
        Character.toUpperCase(note.charAt(0)) + note.substring(1) + ".",
        x,
        Block.Axis.linear("share at or below", "ratio"),
        series);
  }

  private static double at(List<QuantileRow> quantiles, double quantile) {
    return quantiles.stream()
        .filter(row -> row.quantile() >= quantile)
        .findFirst()
        .orElseThrow()
        .value();
  }

  private static String format(String metric, double value) {
    return metric.equals("watched_share")
        ? Units.formatPercent(value)
        : metric.equals("loop_count") ? Units.rounded(value) : Units.formatDuration(value);
  }
}
