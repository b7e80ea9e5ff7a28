package dev.playhead.advise;

import static java.util.Objects.requireNonNull;

import dev.playhead.advise.KeyedRuns.Run;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.CacheSize;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.requests.Footprint;
import dev.playhead.row.ResultRow;
import dev.playhead.simulate.SimulationSpec;
import dev.playhead.workspace.spans.Keying;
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
record Sizer(KeyedRuns runs, Goal goal, int shards) {
  private static final long UNLIMITED = 1L << 56;
  private static final long MIB = 1 << 20;

  /**
   * What is to be sized. {@code rounding} gives the next size that it can have, and {@code accepts}
   * vets a result.
   */
  record Candidate(
      PolicySpec policy,
      Keying keying,
      long footprintBytes,
      long ceiling,
      LongUnaryOperator rounding,
      Predicate<ResultRow> accepts) {
    Run at(long bytes) {
      return new Run(keying, spec(policy, bytes));
    }

    /** At a size that holds everything. */
    Run unlimited() {
      return at(UNLIMITED);
    }
  }

  /**
   * Its sizes are whole blocks of the mean size, once that is finer than the search. A shard may
   * get every block.
   */
  Candidate policy(PolicySpec policy, Footprint footprint) {
    double block = (double) footprint.bytes() / footprint.blocks();
    return new Candidate(
        policy,
        Keying.OBJECTS,
        footprint.bytes(),
        footprint.bytes() * shards,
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
  Candidate server(
      PolicySpec settings,
      Keying keying,
      Footprint footprint,
      long leastBytes,
      Predicate<ResultRow> accepts) {
    double most = 16.0 * shards * (footprint.bytes() + 8192.0 * footprint.blocks());
    return new Candidate(
        settings,
        keying,
        footprint.bytes(),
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

  /** The result at the best size, for each that meets the goal at any. */
  Map<Candidate, ResultRow> search(List<Candidate> candidates) throws IOException {
    Map<Candidate, SizeSearch> searches = new LinkedHashMap<>();
    candidates.forEach(
        candidate ->
            searches.put(
                candidate,
                new SizeSearch(
                    candidate.footprintBytes(),
                    candidate.ceiling(),
                    candidate.rounding(),
                    !goal.isCheapest())));
    for (int round = 1; ; round++) {
      List<Run> wanted =
          searches.entrySet().stream()
              .flatMap(search -> search.getValue().next().stream().map(search.getKey()::at))
              .toList();
      if (wanted.isEmpty()) {
        break;
      }
      runs.run(wanted, "Searching sizes, round " + round);
      searches.forEach(
          (candidate, search) -> {
            for (long bytes : search.next()) {
              ResultRow result = runs.result(candidate.at(bytes));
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
                        found.put(candidate, requireNonNull(runs.result(candidate.at(bytes))))));
    return found;
  }
}
