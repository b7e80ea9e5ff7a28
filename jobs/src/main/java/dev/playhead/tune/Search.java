package dev.playhead.tune;

import static java.util.Objects.requireNonNull;

import dev.playhead.replay.cache.CacheSize;
import dev.playhead.row.ResultRow;
import dev.playhead.simulate.SimulationSpec;
import dev.playhead.simulate.Simulator;
import dev.playhead.trace.Units;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The simulations of a search, and the rounds that run them.
 *
 * @param searched the grid's own that succeeded, without the references
 */
record Search(Map<SimulationSpec, ResultRow> all, List<SimulationSpec> searched) {

  /** The references join the last round. */
  static Search run(
      Simulator simulator,
      List<SimulationSpec> grid,
      List<SimulationSpec> references,
      List<Halving.Round> rounds,
      Objective objective)
      throws IOException {
    Search search = new Search(new LinkedHashMap<>(), new ArrayList<>());
    List<SimulationSpec> runners = grid;
    for (Halving.Round round : rounds) {
      List<SimulationSpec> simulations =
          (search.searched.isEmpty()
                  ? runners
                  : search.survivors(runners, round.settings(), objective))
              .stream()
                  .map(
                      simulation ->
                          new SimulationSpec(
                              simulation.policy(), simulation.size(), round.portion()))
                  .toList();
      search.all.putAll(
          round.portion() == 1
              ? simulator.run(
                  Stream.concat(simulations.stream(), references.stream()).toList(), "Tuning")
              : simulator.run(
                  simulations,
                  "Tuning on the first " + Units.formatPercent(round.portion()) + " of the log"));
      runners = simulations.stream().filter(search.all::containsKey).toList();
      search.searched.addAll(runners);
    }
    return search;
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

  private List<SimulationSpec> survivors(
      List<SimulationSpec> runners, int places, Objective objective) {
    return runners.stream()
        .collect(
            Collectors.groupingBy(SimulationSpec::size, LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream()
        .flatMap(
            rivals ->
                Halving.survivors(rivals, simulation -> objective.of(result(simulation)), places)
                    .stream())
        .toList();
  }
}
