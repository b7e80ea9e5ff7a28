package dev.playhead.tune;

import static java.util.Objects.requireNonNull;

import dev.playhead.replay.cache.CacheSize;
import dev.playhead.row.ResultRow;
import dev.playhead.simulate.Searcher;
import dev.playhead.simulate.SimulationSpec;
import dev.playhead.simulate.Simulator;
import dev.playhead.trace.Units;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The simulations of a search.
 *
 * @param searched the grid's own that succeeded, without the references
 */
record Search(Map<SimulationSpec, ResultRow> all, List<SimulationSpec> searched) {

  static Search run(
      Simulator simulator,
      List<SimulationSpec> grid,
      List<SimulationSpec> references,
      List<Halving.Round> rounds,
      Objective objective)
      throws IOException {
    Halving halving = new Halving(grid, references, rounds, objective);
    Searcher.runAll(
        List.of(halving),
        (specs, round) -> {
          double portion = specs.get(0).portion();
          return simulator.run(
              specs,
              portion == 1
                  ? "Tuning"
                  : "Tuning on the first " + Units.formatPercent(portion) + " of the log");
        });
    return halving.found();
  }

  ResultRow result(SimulationSpec simulation) {
    return requireNonNull(all.get(simulation));
  }

  Stream<SimulationSpec> at(CacheSize size) {
    return searched.stream().filter(simulation -> simulation.size().equals(size));
  }

  /** Those that ran to the end. */
  List<SimulationSpec> finalists(CacheSize size) {
    return at(size).filter(simulation -> simulation.portion() == 1).toList();
  }

  /** The counted requests on which the finalists were picked. */
  long seen(CacheSize size) {
    return at(size)
        .filter(simulation -> simulation.portion() < 1)
        .mapToLong(simulation -> result(simulation).requests())
        .max()
        .orElse(0);
  }

  String system() {
    return searched.isEmpty() ? "" : result(searched.get(searched.size() - 1)).system();
  }

  /** In runs over the whole log. */
  double work() {
    return searched.stream().mapToDouble(SimulationSpec::portion).sum();
  }
}
