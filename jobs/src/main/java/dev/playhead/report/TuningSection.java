package dev.playhead.report;

import dev.playhead.row.GainRow;
import dev.playhead.row.TuningRow;
import dev.playhead.row.ValidationRow;
import dev.playhead.row.VideoRow;
import dev.playhead.table.ExperimentTables;
import dev.playhead.trace.Units;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;

/** Sensitivity curves and heat maps of the grid searches, and ABM's δ over time. */
final class TuningSection {
  private static final String MISS_RATIO = "miss-ratio";
  private static final int MOST_VALUES = 50;

  private TuningSection() {}

  static void add(Page page, List<VideoRow> videos) throws IOException {
    Map<List<String>, List<GainRow>> gains =
        Page.by(
            page.workspace.read(ExperimentTables.GAINS), row -> List.of(row.policy(), row.size()));
    Map<List<String>, List<ValidationRow>> periods =
        Page.by(
            page.workspace.read(ExperimentTables.VALIDATION),
            row -> List.of(row.policy(), row.size()));
    Map<List<String>, List<TuningRow>> settings =
        Page.by(
            page.workspace.read(ExperimentTables.TUNING), row -> List.of(row.policy(), row.size()));
    IndicatorChart indicators = new IndicatorChart(page, videos);
    List<Block.Alternative> searches = new ArrayList<>();
    boolean tunedAbm = false;
    for (List<TuningRow> rows : page.first(24, settings.values(), "searches in the table tuning")) {
      TuningRow best = rows.stream().filter(TuningRow::best).findFirst().orElse(null);
      if (best == null) {
        continue;
      }
      List<String> key = List.of(best.policy(), best.size());
      TunedParameters tuned = new TunedParameters(best);
      List<Block> blocks = new ArrayList<>();
      blocks.add(verdict(tuned, gains.getOrDefault(key, List.of()).stream().findFirst()));
      blocks.addAll(search(page, rows, tuned));
      if (best.policy().equals("abm")) {
        tunedAbm = true;
        blocks.add(indicators.ofSearch(best));
      }
      blocks.addAll(validation(page, tuned, periods.getOrDefault(key, List.of())));
      searches.add(new Block.Alternative(best.policy() + " at " + best.size(), blocks));
    }
    List<Block> blocks = new ArrayList<>(Page.choice("Search", searches));
    if (!tunedAbm) {
      indicators.ofFirstSimulation().ifPresent(blocks::add);
    }
    page.section("Tuning", blocks);
  }

  private static Block verdict(TunedParameters tuned, Optional<GainRow> gain) {
    TuningRow best = tuned.best();
    String defaults = tuned.defaultSetting();
    return new Block.Remark(
        best.policy() + " at a size of " + best.size(),
        "The best is "
            + tuned.bestSetting()
            + ", with a "
            + TuningSentences.label(objective(best))
            + " of "
            + scoreCell(best, score(best)).text()
            + "."
            + (defaults.isEmpty()
                ? ""
                : " The default is "
                    + defaults
                    + gain.map(row -> ", with " + scoreCell(best, row.defaultScore()).text())
                        .orElse("")
                    + ".")
            + gain.map(row -> " " + tuned.withSymbols(TuningSentences.of(row))).orElse(""));
  }

  private static List<Block> validation(
      Page page, TunedParameters tuned, List<ValidationRow> periods) {
    TuningRow best = tuned.best();
    return page.grid(
        "Chosen on the earlier periods, scored on the later one",
        "A gap to the best there is overfitting.",
        List.of(
            "period from",
            "chosen",
            TuningSentences.label(objective(best)),
            "best there",
            "default"),
        periods,
        row ->
            List.of(
                TableCell.time(row.startTimeMicros(), page::time),
                TableCell.of(tuned.withSymbols(row.chosen())),
                scoreCell(best, row.score()),
                scoreCell(best, row.bestScore()),
                scoreCell(best, row.defaultScore())));
  }

  private static TableCell scoreCell(TuningRow best, double score) {
    return TuningSentences.isBandwidth(objective(best))
        ? TableCell.bandwidth(score)
        : TableCell.finePercent(score);
  }

  /** The best value lies on its curve, unless it is a default that the grid lacks. */
  private static List<Block.Pin> pins(
      TunedParameters tuned, String name, Map<Double, List<TuningRow>> byValue) {
    double best = value(tuned.best(), name);
    List<TuningRow> there = byValue.get(best);
    List<Block.Pin> pins = new ArrayList<>();
    pins.add(
        new Block.Pin(
            "best: " + tuned.equation(name, best),
            best,
            there == null ? null : Block.brief(least(there, TuningSection::score))));
    tuned
        .defaultOf(name)
        .ifPresent(
            value ->
                pins.add(new Block.Pin("default: " + tuned.equation(name, value), value, null)));
    return pins;
  }

  private static List<Block> search(Page page, List<TuningRow> all, TunedParameters tuned) {
    TuningRow best = tuned.best();
    // After halving, this is the longest round that has every setting.
    double portion =
        Page.by(all, TuningRow::portion).entrySet().stream()
            .max(
                Comparator.<Map.Entry<Double, List<TuningRow>>>comparingInt(
                        round -> round.getValue().size())
                    .thenComparing(Map.Entry::getKey))
            .orElseThrow()
            .getKey();
    List<TuningRow> rows = all.stream().filter(row -> row.portion() == portion).toList();
    String note =
        "Other parameters are at their best for each point."
            + (portion < 1
                ? " Measured on the first " + Units.formatPercent(portion) + " of the log."
                : "");
    List<String> names =
        best.point().keySet().stream()
            .sorted()
            .filter(name -> values(rows, name).size() > 1)
            .toList();
    List<Block> blocks = new ArrayList<>();
    for (String name : names) {
      List<Double> values =
          page.first(500, values(rows, name), "values of " + name + " in the table tuning");
      Map<Double, List<TuningRow>> byValue = Page.by(rows, row -> value(row, name));
      BiFunction<String, ToDoubleFunction<TuningRow>, Block.Series> series =
          (label, ratio) ->
              Block.Series.of(
                  label,
                  "points",
                  values,
                  value -> value,
                  value -> least(byValue.getOrDefault(value, List.of()), ratio));
      // The page gives 0 a place of its own on a logarithmic axis.
      double least = values.stream().filter(value -> value != 0).findFirst().orElse(0.0);
      boolean log = least > 0 && values.get(values.size() - 1) >= 50 * least;
      blocks.add(
          new Block.Chart(
              "Sensitivity to " + tuned.label(name),
              note,
              new Block.Axis(tuned.label(name), "number", log),
              Block.Axis.linear(
                  TuningSentences.label(objective(best)),
                  TuningSentences.isBandwidth(objective(best)) ? "bandwidth" : "ratio"),
              portion < 1 || !objective(best).equals(MISS_RATIO)
                  ? List.of(
                      series.apply(
                          portion < 1 ? "start of the log" : "whole log", TuningSection::score))
                  : List.of(
                      series.apply("whole log", TuningRow::missRatio),
                      series.apply("earlier part", TuningRow::earlyMissRatio),
                      series.apply("later part", TuningRow::lateMissRatio)),
              pins(tuned, name, byValue)));
    }
    for (int i = 0; i < Math.min(3, names.size()); i++) {
      for (int j = i + 1; j < Math.min(3, names.size()); j++) {
        blocks.add(heatMap(page, tuned, rows, names.get(i), names.get(j)));
      }
    }
    return blocks;
  }

  private static Block heatMap(
      Page page, TunedParameters tuned, List<TuningRow> rows, String x, String y) {
    List<Double> columns =
        page.first(MOST_VALUES, values(rows, x), "values of " + x + " in the heat map");
    List<Double> lines =
        page.first(MOST_VALUES, values(rows, y), "values of " + y + " in the heat map");
    String objective = objective(rows.get(0));
    // A heat map shows ratios.
    boolean relative = TuningSentences.isBandwidth(objective);
    double unit =
        relative ? Math.max(1, rows.stream().mapToDouble(TuningSection::score).max().orElse(1)) : 1;
    List<List<Double>> cells =
        Page.by(rows, row -> List.of(columns.indexOf(value(row, x)), lines.indexOf(value(row, y))))
            .entrySet()
            .stream()
            .filter(cell -> !cell.getKey().contains(-1))
            .map(
                cell ->
                    List.of(
                        (double) cell.getKey().get(0),
                        (double) cell.getKey().get(1),
                        Block.brief(least(cell.getValue(), TuningSection::score) / unit)))
            .toList();
    return new Block.HeatMap(
        objective.substring(0, 1).toUpperCase(Locale.ROOT)
            + TuningSentences.label(objective).substring(1)
            + " by "
            + tuned.label(x)
            + " and "
            + tuned.label(y),
        "Lighter is better, and ★ is the best." + (relative ? " As a share of the highest." : ""),
        tuned.label(x),
        tuned.label(y),
        columns.stream().map(Units::plain).toList(),
        lines.stream().map(Units::plain).toList(),
        cells,
        List.of(columns.indexOf(value(tuned.best(), x)), lines.indexOf(value(tuned.best(), y))));
  }

  /** Earlier releases stored no objective. */
  private static String objective(TuningRow row) {
    return Objects.requireNonNullElse(row.objective(), MISS_RATIO);
  }

  private static double score(TuningRow row) {
    return row.objective() == null ? row.missRatio() : row.score();
  }

  private static double least(List<TuningRow> rows, ToDoubleFunction<TuningRow> ratio) {
    return rows.stream().mapToDouble(ratio).min().orElse(Double.NaN);
  }

  private static List<Double> values(List<TuningRow> rows, String name) {
    return rows.stream().map(row -> value(row, name)).distinct().sorted().toList();
  }

  private static double value(TuningRow row, String name) {
    return row.point().getOrDefault(name, Double.NaN);
  }
}
