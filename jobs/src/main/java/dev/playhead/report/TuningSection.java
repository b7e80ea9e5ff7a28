package dev.playhead.report;

import static java.util.stream.Collectors.joining;

import dev.playhead.row.GainRow;
import dev.playhead.row.TuningRow;
import dev.playhead.row.ValidationRow;
import dev.playhead.table.ExperimentTables;
import dev.playhead.trace.Units;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Sensitivity curves and heat maps of the grid searches, and ABM's δ over time. */
final class TuningSection {
  private static final String MISS_RATIO = "miss-ratio";
  private static final int MOST_VALUES = 50;

  private TuningSection() {}

  static void add(Page page) throws IOException {
    List<Block.Alternative> searches = new ArrayList<>();
    Map<List<String>, List<GainRow>> gains =
        Page.by(
            page.workspace.read(ExperimentTables.GAINS), row -> List.of(row.policy(), row.size()));
    Map<List<String>, List<ValidationRow>> periods =
        Page.by(
            page.workspace.read(ExperimentTables.VALIDATION),
            row -> List.of(row.policy(), row.size()));
    for (List<TuningRow> rows :
        page.first(
            24,
            Page.by(
                    page.workspace.read(ExperimentTables.TUNING),
                    row -> List.of(row.policy(), row.size()))
                .values(),
            "searches in the table tuning")) {
      rows.stream()
          .filter(TuningRow::best)
          .findFirst()
          .ifPresent(
              best -> {
                List<String> key = List.of(best.policy(), best.size());
                String finding =
                    gains.getOrDefault(key, List.of()).stream()
                        .map(TuningSentences::of)
                        .findFirst()
                        .orElse(
                            "At a size of "
                                + best.size()
                                + ", "
                                + best.policy()
                                + " does best with "
                                + setting(best)
                                + ".");
                if (searches.isEmpty()) {
                  page.findings.add(finding);
                }
                List<Block> blocks =
                    new ArrayList<>(
                        page.grid(
                            "Chosen on the earlier periods, scored on the later one",
                            finding,
                            withoutSize(TuningSentences.periodHeader(objective(best))),
                            periods.getOrDefault(key, List.of()),
                            row -> withoutSize(TuningSentences.cells(row))));
                blocks.addAll(search(page, rows, best));
                searches.add(new Block.Alternative(best.policy() + " at " + best.size(), blocks));
              });
    }
    page.section(
        "Tuning",
        Stream.concat(Page.choice("Search", searches).stream(), IndicatorChart.of(page).stream())
            .toList());
  }

  private static List<Block> search(Page page, List<TuningRow> all, TuningRow best) {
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
        "The best is "
            + setting(best)
            + ". Other parameters are at their best for each point."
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
      boolean log = values.get(0) > 0 && values.get(values.size() - 1) >= 50 * values.get(0);
      blocks.add(
          new Block.Chart(
              "Sensitivity to " + name,
              note,
              new Block.Axis(name, "number", log),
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
                      series.apply("later part", TuningRow::lateMissRatio))));
    }
    for (int i = 0; i < Math.min(3, names.size()); i++) {
      for (int j = i + 1; j < Math.min(3, names.size()); j++) {
        blocks.add(heatMap(page, rows, names.get(i), names.get(j)));
      }
    }
    return blocks;
  }

  private static Block heatMap(Page page, List<TuningRow> rows, String x, String y) {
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
            + x
            + " and "
            + y,
        "Lighter is better." + (relative ? " As a share of the highest." : ""),
        x,
        y,
        columns.stream().map(Units::plain).toList(),
        lines.stream().map(Units::plain).toList(),
        cells);
  }

  private static List<String> withoutSize(List<String> cells) {
    return cells.subList(1, cells.size());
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

  private static String setting(TuningRow row) {
    return new TreeMap<>(row.point())
        .entrySet().stream()
            .map(entry -> entry.getKey() + " = " + Units.plain(entry.getValue()))
            .collect(joining(", "));
  }
}
