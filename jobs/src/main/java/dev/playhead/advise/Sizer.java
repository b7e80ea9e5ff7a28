package dev.playhead.advise;

import static java.util.Objects.requireNonNull;

import dev.playhead.advise.KeyedRuns.Run;
import dev.playhead.advise.stock.Dialect;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.policy.stock.Servers;
import dev.playhead.replay.cache.CacheSize;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.requests.Footprint;
import dev.playhead.row.ResultRow;
import dev.playhead.simulate.Searcher;
import dev.playhead.simulate.SimulationSpec;
import dev.playhead.workspace.traces.Keying;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.LongUnaryOperator;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Searches the sizes of many policies and servers side by side, a round of simulations at a time.
 *
 * @param sample where there is one, the search runs on it, and the whole log confirms the answer
 */
record Sizer(KeyedRuns runs, @Nullable KeyedRuns sample, Goal goal, int shards) {
  /** A candidate whose score on the sample is this many times its best rival's has lost. */
  private static final double BEATEN = 1.05;

  static final long UNLIMITED = 1L << 56;
  private static final long MIB = 1 << 20;

  /** Runs simulations, and returns the results of those that have not failed. */
  @FunctionalInterface
  interface Trials {
    Map<Run, ResultRow> run(List<Run> runs, String step) throws IOException;
  }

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

    boolean needsStreams() {
      return policy.needsWholeVideos();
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

  /** A server or a policy, whichever it is. */
  Candidate of(PolicySpec settings, Keying keying) throws IOException {
    Footprint footprint = runs.simulator(keying).footprint();
    return Servers.of(settings.type()).isPresent()
        ? server(
            settings, keying, footprint, Dialect.of(settings.name()).leastBytes(), result -> true)
        : policy(settings, footprint);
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

  /**
   * The result at the best size, for each that meets the goal at any. Of each list of rivals only
   * the best is wanted, so those that have clearly lost may have none.
   */
  Map<Candidate, ResultRow> search(List<List<Candidate>> rivals) throws IOException {
    Map<Candidate, ResultRow> guesses =
        sample == null
            ? Map.of()
            : search(
                goal,
                sample::run,
                rivals.stream()
                    .flatMap(List::stream)
                    .filter(candidate -> !candidate.needsStreams())
                    .toList(),
                Map.of(),
                "Searching sizes on a sample");
    // The stream-aware policies cannot run on the sample, and start from the size that LRU needs.
    Map<Candidate, Long> starts = new HashMap<>();
    guesses.forEach((candidate, guess) -> starts.put(candidate, guess.sizeBytes()));
    rivals.stream()
        .flatMap(List::stream)
        .filter(
            candidate -> candidate.policy().name().equals("lru") && guesses.containsKey(candidate))
        .findFirst()
        .map(guesses::get)
        .ifPresent(
            ofLru ->
                rivals.stream()
                    .flatMap(List::stream)
                    .filter(Candidate::needsStreams)
                    .forEach(candidate -> starts.put(candidate, ofLru.sizeBytes())));
    return search(
        goal,
        runs::run,
        rivals.stream().flatMap(candidates -> contenders(candidates, guesses)).toList(),
        starts,
        guesses.isEmpty() ? "Searching sizes" : "Confirming the sizes");
  }

  private Stream<Candidate> contenders(List<Candidate> rivals, Map<Candidate, ResultRow> guesses) {
    ToDoubleFunction<Candidate> score =
        candidate ->
            guesses.containsKey(candidate) ? goal.score(guesses.get(candidate)) : SizeSearch.FAILED;
    double best = rivals.stream().mapToDouble(score).min().orElse(0);
    return rivals.stream().filter(candidate -> score.applyAsDouble(candidate) <= BEATEN * best);
  }

  /** Searches on the trials alone, each candidate from its guess if it has one. */
  static Map<Candidate, ResultRow> search(
      Goal goal,
      Trials trials,
      List<Candidate> candidates,
      Map<Candidate, Long> guesses,
      String step)
      throws IOException {
    List<Sizing> searches =
        candidates.stream()
            .map(
                candidate ->
                    new Sizing(
                        candidate,
                        goal,
                        new SizeSearch(
                            candidate.footprintBytes(),
                            candidate.ceiling(),
                            candidate.rounding(),
                            !goal.isCheapest(),
                            guesses.containsKey(candidate)
                                ? OptionalLong.of(
                                    candidate.rounding().applyAsLong(guesses.get(candidate)))
                                : OptionalLong.empty())))
            .toList();
    Map<Run, ResultRow> results = new HashMap<>();
    Searcher.runAll(
        searches,
        (List<Run> wanted, int round) -> {
          results.putAll(trials.run(wanted, step + ", round " + round));
          return results;
        });
    Map<Candidate, ResultRow> found = new HashMap<>();
    for (Sizing search : searches) {
      search
          .sizes()
          .best()
          .ifPresent(
              bytes ->
                  found.put(
                      search.candidate(),
                      requireNonNull(results.get(search.candidate().at(bytes)))));
    }
    return found;
  }

  /** One candidate's search. */
  private record Sizing(Candidate candidate, Goal goal, SizeSearch sizes)
      implements Searcher<Run, ResultRow> {
    @Override
    public List<Run> ask() {
      return sizes.next().stream().map(candidate::at).toList();
    }

    @Override
    public void tell(List<Run> asked, Map<Run, ResultRow> results) {
      for (Run run : asked) {
        ResultRow result = results.get(run);
        sizes.record(
            run.spec().size().amount().longValueExact(),
            result != null && goal.isMetBy(result) && candidate.accepts().test(result)
                ? goal.score(result)
                : SizeSearch.FAILED,
            result == null ? Double.NaN : goal.of(result) - goal.limit());
      }
    }
  }
}
