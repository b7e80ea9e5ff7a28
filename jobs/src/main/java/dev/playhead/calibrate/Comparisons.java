package dev.playhead.calibrate;

import static java.util.Objects.requireNonNull;

import dev.playhead.context.Context;
import dev.playhead.tasks.Tasks;
import dev.playhead.workspace.spans.TraceFiles;
import java.io.IOException;
import java.io.Serializable;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;

/** Compares guesses with the log, each once, summed over the caches. */
final class Comparisons {
  private final Context context;
  private final List<TraceFiles> caches;
  private final LoggedCache.Steps steps;
  private final Map<Guess, Agreement> known = new HashMap<>();
  private int round;

  /** Reading the statuses costs more than a replay, so a task takes several guesses. */
  private record Work(TraceFiles cache, LoggedCache.Steps steps, List<Guess> guesses)
      implements Serializable {
    List<Agreement> run() throws IOException {
      return guesses.stream().map(new LoggedCache(cache, steps)::compare).toList();
    }
  }

  Comparisons(Context context, List<TraceFiles> caches, LoggedCache.Steps steps) {
    this.context = context;
    this.caches = caches;
    this.steps = steps;
  }

  Agreement of(Guess guess) {
    return known.containsKey(guess)
        ? known.get(guess)
        : requireNonNull(known.get(best(Stream.of(guess))));
  }

  /** The first of those with the least error. */
  Guess best(Stream<Guess> guesses) {
    List<Guess> all = guesses.distinct().toList();
    List<Guess> open = all.stream().filter(guess -> !known.containsKey(guess)).toList();
    if (!open.isEmpty()) {
      JavaSparkContext spark = context.begin("Comparing with the log, round " + ++round);
      long each = 1 + (long) (open.size() - 1) * caches.size() / spark.defaultParallelism();
      List<Work> work =
          caches.stream()
              .flatMap(
                  cache ->
                      Tasks.pack(open, guess -> 1, each).stream()
                          .map(part -> new Work(cache, steps, part)))
              .toList();
      List<List<Agreement>> results = Tasks.map(spark, work, Work::run);
      for (int task = 0; task < work.size(); task++) {
        for (int i = 0; i < results.get(task).size(); i++) {
          known.merge(work.get(task).guesses().get(i), results.get(task).get(i), Agreement::add);
        }
      }
    }
    return Collections.min(
        all, Comparator.comparingLong(guess -> requireNonNull(known.get(guess)).error()));
  }
}
