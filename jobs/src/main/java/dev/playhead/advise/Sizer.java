package dev.playhead.advise;

import static java.util.Objects.requireNonNull;

import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.CacheSize;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.requests.Footprint;
import dev.playhead.row.ResultRow;
import dev.playhead.simulate.SimulationSpec;
import dev.playhead.simulate.Simulator;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongUnaryOperator;
import java.util.function.Predicate;

/**
 * Searches the sizes of many policies and servers side by side, a round of simulations at a time.
 */
final class Sizer {
  private static final long UNLIMITED = 1L << 56;
  private static final long MIB = 1 << 20;

  private final Simulator simulator;
  private final Goal goal;

  /**
   * What is to be sized. {@code rounding} gives the next size that it can have, and {@code accepts}
   * vets a result.
   */
  record Candidate(
      PolicySpec policy, long ceiling, LongUnaryOperator rounding, Predicate<ResultRow> accepts) {}

  Sizer(Simulator simulator, Goal goal) {
    this.simulator = simulator;
    this.goal = goal;
  }

  /**
   * Its sizes are whole blocks of the mean size, once that is finer than the search. A shard may
   * get every block.
   */
  Candidate policy(PolicySpec policy) {
    Footprint footprint = simulator.footprint();
    double block = (double) footprint.bytes() / footprint.blocks();
    return new Candidate(
        policy,
        footprint.bytes() * simulator.shards(),
        size ->
            size < 50 * block
                ? size
                : Capacity.ofBlocks((long) Math.ceil((size - 0.5) / block)).bytes(footprint),
        result -> true);
  }

  /**
   * A server's sizes are round numbers, and it may need far more than the footprint for overheads
   * and whole files.
   */
  Candidate server(PolicySpec settings, long leastBytes, Predicate<ResultRow> accepts) {
    int shards = simulator.shards();
    double most =
        16.0 * shards * (simulator.footprint().bytes() + 8192.0 * simulator.footprint().blocks());
    return new Candidate(
        settings,
        (long) Math.min(UNLIMITED, most),
        size -> shards * round(Math.max(leastBytes, size / shards)),
        accepts);
  }

  private static long round(long bytes) {
    long unit = bytes > 64 * 1024 * MIB ? 1024 * MIB : bytes > 1024 * MIB ? 16 * MIB : MIB;
    return (bytes + unit - 1) / unit * unit;
  }

  static SimulationSpec spec(PolicySpec policy, long bytes) {
    return new SimulationSpec(policy, CacheSize.parse(bytes + "B"), 1);
  }

  /** The results of those that did not fail, at a size that holds everything. */
  Map<PolicySpec, ResultRow> unlimited(List<PolicySpec> policies) throws IOException {
    Map<PolicySpec, ResultRow> results = new HashMap<>();
    simulator
        .run(
            policies.stream().map(policy -> spec(policy, UNLIMITED)).toList(),
            "Finding the compulsory misses")
        .forEach((spec, result) -> results.put(spec.policy(), result));
    return results;
  }

  /** The result at the best size, for each that meets the goal at any. */
  Map<Candidate, ResultRow> search(List<Candidate> candidates) throws IOException {
    Map<Candidate, SizeSearch> searches = new LinkedHashMap<>();
    candidates.forEach(
        candidate ->
            searches.put(
                candidate,
                new SizeSearch(
                    simulator.footprint().bytes(),
                    candidate.ceiling(),
                    candidate.rounding(),
                    !goal.isCheapest())));
    Map<SimulationSpec, ResultRow> all = new HashMap<>();
    for (int round = 1; ; round++) {
      List<SimulationSpec> wanted =
          searches.entrySet().stream()
              .flatMap(
                  search ->
                      search.getValue().next().stream()
                          .map(bytes -> spec(search.getKey().policy(), bytes)))
              .toList();
      if (wanted.isEmpty()) {
        break;
      }
      all.putAll(simulator.run(wanted, "Searching sizes, round " + round));
      searches.forEach(
          (candidate, search) -> {
            for (long bytes : search.next()) {
              ResultRow result = all.get(spec(candidate.policy(), bytes));
              search.record(
                  bytes,
                  result != null && goal.isMetBy(result) && candidate.accepts().test(result)
                      ? goal.score(result)
                      : SizeSearch.FAILED);
            }
          });
    }
    Map<Candidate, ResultRow> found = new HashMap<>();
    searches.forEach(
        (candidate, search) ->
            search
                .best()
                .ifPresent(
                    bytes ->
                        found.put(
                            candidate, requireNonNull(all.get(spec(candidate.policy(), bytes))))));
    return found;
  }
}
