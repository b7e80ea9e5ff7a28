package dev.playhead.tune;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.playhead.policy.Parameter;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.CacheSize;
import dev.playhead.replay.cache.Stretch;
import dev.playhead.row.GainRow;
import dev.playhead.row.ResultRow;
import dev.playhead.row.TuningRow;
import dev.playhead.row.ValidationRow;
import dev.playhead.simulate.Course;
import dev.playhead.simulate.SimulationSpec;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads the verdict for one size off a search that has finalists there. */
record Scores(Search search, Grid grid, Objective objective, CacheSize size) {
  /**
   * A parameter that moves the score by less than this, as {@link Objective#slack} takes it, has no
   * effect.
   */
  private static final double NEGLIGIBLE = 0.0005;

  static List<PolicySpec> references(Grid grid) {
    return List.of(PolicySpec.parse(grid.base().name()), PolicySpec.parse("lru"), grid.untuned());
  }

  SimulationSpec best() {
    return best(objective::of);
  }

  /** Those of the grid, and the default's if none of them beats it. */
  List<TuningRow> rows() {
    SimulationSpec best = best();
    return Stream.concat(search.at(size), Stream.of(best))
        .distinct()
        .map(
            simulation -> {
              ResultRow result = search.result(simulation);
              Map<String, Double> point =
                  grid.axes().stream()
                      .map(Axis::parameter)
                      .collect(Collectors.toMap(Parameter::name, simulation.policy()::number));
              return new TuningRow(
                  result.policy(),
                  result.parameters(),
                  result.size(),
                  result.scenario(),
                  point,
                  simulation.portion(),
                  Objective.MISS_RATIO.of(result),
                  early(result),
                  late(result),
                  simulation.equals(best),
                  objective.text(),
                  objective.of(result));
            })
        .toList();
  }

  /** {@code courses} has those of the finalists and of the default. */
  Tune.Verdict verdict(
      Map<SimulationSpec, Course> courses, Validation.Plan plan, double tolerance) {
    SimulationSpec best = best();
    ResultRow result = search.result(best);
    double score = objective.of(result);
    List<SimulationSpec> near =
        finalists().stream()
            .filter(
                simulation ->
                    score(simulation, objective::of) <= score + objective.slack(tolerance, score))
            .toList();
    Map<String, String> ranges = new LinkedHashMap<>();
    grid.axes().forEach(axis -> ranges.put(axis.parameter().name(), range(axis.parameter(), near)));
    SimulationSpec early = Double.isNaN(early(result)) ? best : best(Scores::early);
    SimulationSpec standard = new SimulationSpec(references(grid).get(0), size, 1);
    SimulationSpec lru = new SimulationSpec(references(grid).get(1), size, 1);
    Validation<PolicySpec> validation = validate(courses, standard, plan);
    Gain gain = validation.gain();
    return new Tune.Verdict(
        size.text(),
        grid.describe(best.policy()),
        result.missRatio(),
        ranges,
        score(standard, ResultRow::missRatio),
        score(lru, ResultRow::missRatio),
        grid.describe(early.policy()),
        score(early, Scores::late),
        score(best(Scores::late), Scores::late),
        score(standard, Scores::late),
        new GainRow(
            result.policy(),
            size.text(),
            result.scenario(),
            objective.text(),
            grid.describe(best.policy()),
            score,
            score(standard, objective::of),
            score(lru, objective::of),
            gain.share(),
            gain.low(),
            gain.high(),
            gain.finding(),
            grid.axes().stream()
                .map(Axis::parameter)
                .filter(parameter -> hasNoEffect(parameter, objective.slack(NEGLIGIBLE, score)))
                .map(Parameter::name)
                .collect(joining(","))),
        validation.trials().stream()
            .map(
                trial ->
                    new ValidationRow(
                        result.policy(),
                        size.text(),
                        result.scenario(),
                        objective.text(),
                        trial.fromMicros(),
                        trial.untilMicros(),
                        grid.describe(trial.chosen()),
                        trial.score(),
                        trial.best(),
                        trial.standard()))
            .toList());
  }

  private Validation<PolicySpec> validate(
      Map<SimulationSpec, Course> courses, SimulationSpec standard, Validation.Plan plan) {
    Map<PolicySpec, List<Stretch>> settings = new LinkedHashMap<>();
    finalists()
        .forEach(
            simulation ->
                settings.put(
                    simulation.policy(), requireNonNull(courses.get(simulation)).stretches()));
    Course defaults = courses.get(standard);
    return Validation.of(settings, defaults == null ? List.of() : defaults.stretches(), plan);
  }

  /**
   * It was varied with all else equal, and that never mattered. Rounds that told no settings apart
   * are no evidence.
   */
  private boolean hasNoEffect(Parameter parameter, double slack) {
    Set<Double> telling = new HashSet<>(Set.of(1.0));
    search
        .at(size)
        .collect(
            Collectors.groupingBy(
                SimulationSpec::portion,
                Collectors.mapping(
                    simulation -> score(simulation, objective::of), Collectors.toSet())))
        .forEach(
            (portion, scores) -> {
              if (scores.size() > 1) {
                telling.add(portion);
              }
            });
    List<DoubleSummaryStatistics> lines =
        search
            .at(size)
            .filter(simulation -> telling.contains(simulation.portion()))
            .collect(
                Collectors.groupingBy(
                    simulation ->
                        new SimulationSpec(
                            simulation.policy().withDefault(parameter), size, simulation.portion()),
                    Collectors.summarizingDouble(simulation -> score(simulation, objective::of))))
            .values()
            .stream()
            .filter(line -> line.getCount() > 1)
            .toList();
    return !lines.isEmpty()
        && lines.stream().allMatch(line -> line.getMax() - line.getMin() <= slack);
  }

  /** With the default. The one given comes first, so that it wins a tie. */
  private List<SimulationSpec> finalists() {
    return Stream.concat(
            search.finalists(size).stream(),
            Stream.of(new SimulationSpec(grid.untuned(), size, 1))
                .filter(search.all()::containsKey))
        .distinct()
        .sorted(Comparator.comparing(simulation -> !simulation.policy().equals(grid.base())))
        .toList();
  }

  private SimulationSpec best(ToDoubleFunction<ResultRow> measure) {
    return Collections.min(
        finalists(), Comparator.comparingDouble(simulation -> score(simulation, measure)));
  }

  private double score(SimulationSpec simulation, ToDoubleFunction<ResultRow> measure) {
    return search.all().containsKey(simulation)
        ? measure.applyAsDouble(search.result(simulation))
        : Double.NaN;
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
