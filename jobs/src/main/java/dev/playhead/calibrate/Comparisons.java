package dev.playhead.calibrate;

import static java.util.Objects.requireNonNull;

import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.cache.Demand;
import dev.playhead.replay.cache.Measures;
import dev.playhead.simulate.Cell;
import dev.playhead.simulate.Replay;
import dev.playhead.simulate.Runner;
import dev.playhead.simulate.Searcher;
import dev.playhead.simulate.Simulator;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.ObjectFiles;
import dev.playhead.workspace.traces.TraceFiles;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Compares guesses with the log, each once, summed over the caches.
 *
 * <p>A search is plain code that calls {@link #of} and {@link #best}, within {@link #solve}. Where
 * it needs guesses that have not run, it is broken off. They run with those of the other searches,
 * and it starts again. So it must have no side effects.
 */
final class Comparisons {
  private final Simulator simulator;
  private final LoggedCache.Steps steps;
  private final Map<Guess, Agreement> known = new HashMap<>();

  /** One guess against one cache's log. */
  private record Comparison(Replay replay, LoggedCache.Steps steps, Location checkpoint)
      implements Cell<Agreement> {
    @Override
    public Needs needs() {
      return replay.needs();
    }

    @Override
    public Optional<Agreement> finishedEarlier() throws IOException {
      return ObjectFiles.find(checkpoint, Agreement.class);
    }

    @Override
    public Running<Agreement> start(Demand demand) {
      LoggedCache.Tally tally = LoggedCache.of(demand.trace()).compare(replay.start(demand), steps);
      return new Running<>(
          tally::serve,
          () -> {
            Agreement agreement = tally.finish();
            ObjectFiles.write(checkpoint, agreement);
            return agreement;
          });
    }
  }

  /** Breaks a search off. */
  private static final class NotYetKnown extends RuntimeException {
    private static final long serialVersionUID = 1;

    final transient List<Guess> guesses;

    NotYetKnown(List<Guess> guesses) {
      super("These guesses have not been compared", null, false, false);
      this.guesses = guesses;
    }
  }

  private final class Attempts<T> implements Searcher<Guess, Agreement> {
    private final Supplier<T> search;
    private @Nullable T answer;

    Attempts(Supplier<T> search) {
      this.search = search;
    }

    @Override
    public List<Guess> ask() {
      try {
        answer = answer == null ? search.get() : answer;
        return List.of();
      } catch (NotYetKnown wanted) {
        return wanted.guesses;
      }
    }

    @Override
    public void tell(List<Guess> asked, Map<Guess, Agreement> results) {
      known.putAll(results);
    }
  }

  Comparisons(Simulator simulator, LoggedCache.Steps steps) {
    this.simulator = simulator;
    this.steps = steps;
  }

  /** What the search makes of each item. */
  <S, T> List<T> solve(List<S> items, Function<S, T> search, String step) throws IOException {
    List<Attempts<T>> searches =
        items.stream().map(item -> new Attempts<>(() -> search.apply(item))).toList();
    Searcher.runAll(searches, (guesses, round) -> compare(guesses, step + ", round " + round));
    return searches.stream().map(attempts -> requireNonNull(attempts.answer)).toList();
  }

  Agreement of(Guess guess) {
    return requireNonNull(known.get(best(Stream.of(guess))));
  }

  /** The first of those with the least error. */
  Guess best(Stream<Guess> guesses) {
    List<Guess> all = guesses.distinct().toList();
    List<Guess> open = all.stream().filter(guess -> !known.containsKey(guess)).toList();
    if (!open.isEmpty()) {
      throw new NotYetKnown(open);
    }
    return Collections.min(
        all, Comparator.comparingLong(guess -> requireNonNull(known.get(guess)).error()));
  }

  private Map<Guess, Agreement> compare(List<Guess> guesses, String step) throws IOException {
    Measures measures = Measures.whole(steps.stepMicros(), Set.of());
    List<Map.Entry<Guess, Runner.Pending<Agreement>>> cells = new ArrayList<>();
    for (TraceFiles cache : simulator.traces()) {
      for (Guess guess : guesses) {
        Replay replay =
            new Replay(
                cache,
                measures,
                guess.settings(),
                simulator.scale(Capacity.ofBytes(guess.bytes())),
                simulator.footprint());
        Location checkpoint = simulator.checkpoint(guess.toString() + steps + cache.cache.name());
        cells.add(
            Map.entry(guess, simulator.runner().add(new Comparison(replay, steps, checkpoint))));
      }
    }
    simulator.runner().run(step);
    return cells.stream()
        .collect(
            Collectors.toMap(Map.Entry::getKey, cell -> cell.getValue().require(), Agreement::add));
  }
}
