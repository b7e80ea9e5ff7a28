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
 * Reads the verdicts off a search's simulations. {@code searched} are the grid's own, without the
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
            simulation -> {
              ResultRow result = result(simulation);
              Map<String, Double> point =
                  axes.stream()
                      .collect(
                          Collectors.toMap(
                              axis -> axis.parameter().name(),
                              axis -> simulation.policy().number(axis.parameter())));
              return new TuningRow(
                  result.policy(),
                  result.parameters(),
                  result.size(),
                  result.scenario(),
                  point,
                  simulation.portion(),
                  result.missRatio(),
                  early(result),
                  late(result),
                  best.contains(simulation));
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
                      .filter(simulation -> result(simulation).missRatio() <= ratio + tolerance)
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
    return searched.stream().mapToLong(simulation -> result(simulation).requests()).sum()
        / (whole * fullCells);
  }

  private Stream<SimulationSpec> finalists(CacheSize size) {
    return searched.stream()
        .filter(simulation -> simulation.portion() == 1 && simulation.size().equals(size));
  }

  private Optional<SimulationSpec> best(CacheSize size, ToDoubleFunction<ResultRow> measure) {
    return finalists(size)
        .min(Comparator.comparingDouble(simulation -> measure.applyAsDouble(result(simulation))));
  }

  private double score(SimulationSpec simulation, ToDoubleFunction<ResultRow> measure) {
    return all.containsKey(simulation) ? measure.applyAsDouble(result(simulation)) : Double.NaN;
  }

  private ResultRow result(SimulationSpec simulation) {
    return requireNonNull(all.get(simulation));
  }

  private String setting(SimulationSpec simulation) {
    return axes.stream()
        .map(Axis::parameter)
        .map(
            parameter ->
                parameter.name() + "=" + parameter.format(simulation.policy().number(parameter)))
        .collect(joining(":"));
  }

  private static String range(Parameter parameter, List<SimulationSpec> simulations) {
    DoubleSummaryStatistics values =
        simulations.stream()
            .mapToDouble(simulation -> simulation.policy().number(parameter))
            .summaryStatistics();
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
