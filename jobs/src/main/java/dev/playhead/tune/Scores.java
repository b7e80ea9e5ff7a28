package dev.playhead.tune;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.playhead.policy.Parameter;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.CacheSize;
import dev.playhead.row.ResultRow;
import dev.playhead.row.TuningRow;
import dev.playhead.simulate.SimulationSpec;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Reads the verdicts off a search's cells. {@code searched} are the grid's own, without the
 * references.
 */
record Scores(Map<SimulationSpec, ResultRow> all, List<SimulationSpec> searched, List<Axis> axes) {

  List<TuningRow> rows() {
    Set<SimulationSpec> best =
        searched.stream()
            .map(SimulationSpec::size)
            .distinct()
            .flatMap(size -> best(size, ResultRow::missRatio).stream())
            .collect(Collectors.toSet());
    return searched.stream()
        .map(
            cell -> {
              ResultRow result = result(cell);
              Map<String, Double> point =
                  axes.stream()
                      .collect(
                          Collectors.toMap(
                              axis -> axis.parameter().name(),
                              axis -> cell.policy().number(axis.parameter())));
              return new TuningRow(
                  result.policy(),
                  result.parameters(),
                  result.size(),
                  result.scenario(),
                  point,
                  cell.portion(),
                  result.missRatio(),
                  early(result),
                  late(result),
                  best.contains(cell));
            })
        .toList();
  }

  Optional<Tune.Verdict> verdict(
      CacheSize size, PolicySpec defaults, PolicySpec lru, double tolerance) {
    return best(size, ResultRow::missRatio)
        .map(
            best -> {
              double ratio = result(best).missRatio();
              List<SimulationSpec> near =
                  finalists(size)
                      .filter(cell -> result(cell).missRatio() <= ratio + tolerance)
                      .toList();
              Map<String, String> ranges = new LinkedHashMap<>();
              axes.forEach(
                  axis -> ranges.put(axis.parameter().name(), range(axis.parameter(), near)));
              SimulationSpec early = best(size, Scores::early).orElse(best);
              return new Tune.Verdict(
                  size.text(),
                  setting(best),
                  ratio,
                  ranges,
                  score(new SimulationSpec(defaults, size, 1), ResultRow::missRatio),
                  score(new SimulationSpec(lru, size, 1), ResultRow::missRatio),
                  setting(early),
                  score(early, Scores::late),
                  score(best(size, Scores::late).orElse(best), Scores::late),
                  score(new SimulationSpec(defaults, size, 1), Scores::late));
            });
  }

  String system() {
    return searched.isEmpty() ? "" : result(searched.get(searched.size() - 1)).system();
  }

  double work(int fullCells) {
    double whole = (double) all.values().stream().mapToLong(ResultRow::requests).max().orElse(1);
    return searched.stream().mapToLong(cell -> result(cell).requests()).sum() / (whole * fullCells);
  }

  private Stream<SimulationSpec> finalists(CacheSize size) {
    return searched.stream().filter(cell -> cell.portion() == 1 && cell.size().equals(size));
  }

  private Optional<SimulationSpec> best(CacheSize size, ToDoubleFunction<ResultRow> measure) {
    return finalists(size)
        .min(Comparator.comparingDouble(cell -> measure.applyAsDouble(result(cell))));
  }

  private double score(SimulationSpec cell, ToDoubleFunction<ResultRow> measure) {
    return all.containsKey(cell) ? measure.applyAsDouble(result(cell)) : Double.NaN;
  }

  private ResultRow result(SimulationSpec cell) {
    return requireNonNull(all.get(cell));
  }

  private String setting(SimulationSpec cell) {
    return axes.stream()
        .map(Axis::parameter)
        .map(
            parameter -> parameter.name() + "=" + parameter.format(cell.policy().number(parameter)))
        .collect(joining(":"));
  }

  private static String range(Parameter parameter, List<SimulationSpec> cells) {
    DoubleSummaryStatistics values =
        cells.stream().mapToDouble(cell -> cell.policy().number(parameter)).summaryStatistics();
    return parameter.format(values.getMin())
        + (values.getMax() > values.getMin() ? " to " + parameter.format(values.getMax()) : "");
  }

  private static double early(ResultRow row) {
    return (double) (row.misses() - row.lateMisses()) / (row.requests() - row.lateRequests());
  }

  private static double late(ResultRow row) {
    return (double) row.lateMisses() / row.lateRequests();
  }
}
