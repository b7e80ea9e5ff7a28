package dev.playhead.tune;

import dev.playhead.row.ResultRow;
import dev.playhead.simulate.Searcher;
import dev.playhead.simulate.SimulationSpec;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Successive halving: all settings run on the start of the log, the best quarter on more of it, and
 * the best few on the whole. From 30 settings on, that takes a fifth of the full grid's work.
 */
final class Halving implements Searcher<SimulationSpec, ResultRow> {
  /** Below this many settings, the finalists alone are a third of the work. */
  static final int LEAST_SETTINGS = 10;

  /** With fewer, validation would have nothing to choose from, and could show no overfitting. */
  private static final int LEAST_FINALISTS = 3;

  private static final double BUDGET = 0.2;

  private final List<SimulationSpec> references;
  private final List<Round> rounds;
  private final Objective objective;
  private final Search found = new Search(new LinkedHashMap<>(), new ArrayList<>());
  private List<SimulationSpec> runners;
  private int round;

  /** The references join the last round. */
  Halving(
      List<SimulationSpec> grid,
      List<SimulationSpec> references,
      List<Round> rounds,
      Objective objective) {
    this.references = references;
    this.rounds = rounds;
    this.objective = objective;
    runners = grid;
  }

  Search found() {
    return found;
  }

  @Override
  public List<SimulationSpec> ask() {
    if (round == rounds.size()) {
      return List.of();
    }
    double portion = rounds.get(round).portion();
    runners =
        runners.stream()
            .map(runner -> new SimulationSpec(runner.policy(), runner.size(), portion))
            .toList();
    return Stream.concat(runners.stream(), portion == 1 ? references.stream() : Stream.empty())
        .toList();
  }

  @Override
  public void tell(List<SimulationSpec> asked, Map<SimulationSpec, ResultRow> results) {
    found.all().putAll(results);
    runners = runners.stream().filter(results::containsKey).toList();
    found.searched().addAll(runners);
    if (++round < rounds.size()) {
      runners =
          runners.stream()
              .collect(
                  Collectors.groupingBy(
                      SimulationSpec::size, LinkedHashMap::new, Collectors.toList()))
              .values()
              .stream()
              .flatMap(
                  rivals ->
                      survivors(
                          rivals,
                          runner -> objective.of(found.result(runner)),
                          rounds.get(round).settings())
                          .stream())
              .toList();
      // If all have failed, only the references are left to run.
      round = runners.isEmpty() ? rounds.size() - 1 : round;
    }
  }

  /** That many settings of each size run on that share of the requests. */
  record Round(int settings, double portion) {}

  /**
   * Each round replays the warm-up, which is that share of the log, and then its part of the rest.
   */
  static List<Round> plan(int settings, double warmup) {
    if (settings < LEAST_SETTINGS) {
      return List.of(new Round(settings, 1));
    }
    int finalists = (int) Math.max(LEAST_FINALISTS, BUDGET * settings / 4);
    double left = Math.max(BUDGET * settings / 2, BUDGET * settings - finalists);
    int survivors = Math.max(finalists + 1, settings / 4);
    List<Round> rounds =
        List.of(
            new Round(settings, portion(0.6 * left / settings, warmup)),
            new Round(survivors, portion(0.4 * left / survivors, warmup)),
            new Round(finalists, 1));
    return rounds.get(0).portion() > warmup && rounds.get(1).portion() > rounds.get(0).portion()
        ? rounds
        : List.of(new Round(settings, 1));
  }

  /**
   * The best few of a round, in the order given. A round in which all score the same, as they do
   * until the cache is full, drops none. Of those that tie for the last places, it keeps some from
   * all over the grid.
   */
  static <T> List<T> survivors(List<T> runners, ToDoubleFunction<T> score, int places) {
    double[] scores = runners.stream().mapToDouble(score).sorted().toArray();
    if (scores.length <= places || Double.compare(scores[0], scores[scores.length - 1]) == 0) {
      return runners;
    }
    double last = scores[places - 1];
    Set<T> kept =
        runners.stream()
            .filter(runner -> Double.compare(score.applyAsDouble(runner), last) < 0)
            .collect(Collectors.toCollection(HashSet::new));
    List<T> tied =
        runners.stream()
            .filter(runner -> Double.compare(score.applyAsDouble(runner), last) == 0)
            .toList();
    int free = places - kept.size();
    IntStream.range(0, free)
        .forEach(i -> kept.add(tied.get((int) ((i + 0.5) * tied.size() / free))));
    return runners.stream().filter(kept::contains).toList();
  }

  private static double portion(double counted, double warmup) {
    return Math.floor((warmup + (1 - warmup) * counted) * 1000) / 1000;
  }
}
