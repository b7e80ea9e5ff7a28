package dev.playhead.characterize;

import dev.playhead.row.LoadRow;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Play;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.io.Serializable;
import java.util.List;

/** The load by quarter of an hour. */
final class LoadSums implements Serializable {
  private static final long serialVersionUID = 1;
  private static final long STEP_MICROS = 900 * Micros.PER_SECOND;

  /** Of a log that covers more steps than this, about eleven years, the idle ones get no rows. */
  private static final int MOST_STEPS = 400_000;

  private final Long2ObjectOpenHashMap<Step> steps = new Long2ObjectOpenHashMap<>();

  private static final class Step implements Serializable {
    private static final long serialVersionUID = 1;
    double covered;
    long sessions;
    double playing;
    double requests;
    double bytes;
  }

  void addRequest(long timeMicros, int requests, long bytes) {
    Step step = at(timeMicros);
    step.requests += requests;
    step.bytes += (double) bytes;
  }

  /** Spreads the play, and the requests and bytes that it stands for, over its time. */
  void addPlay(Play play, int requests, double bytes) {
    long start = play.startTimeMicros();
    long end = play.endTimeMicros();
    at(start).sessions += play.index() == 0 ? 1 : 0;
    long from = start;
    do {
      long to = Math.min(end, next(from));
      double share = end > start ? (double) (to - from) / (end - start) : 1;
      Step step = at(from);
      step.playing += Micros.toSeconds(to - from);
      step.requests += share * requests;
      step.bytes += share * bytes;
      from = to;
    } while (from < end);
  }

  void add(LoadSums other) {
    other.steps.forEach(
        (time, theirs) -> {
          Step sum = at(time);
          sum.sessions += theirs.sessions;
          sum.playing += theirs.playing;
          sum.requests += theirs.requests;
          sum.bytes += theirs.bytes;
        });
  }

  List<LoadRow> rows(Coverage coverage) {
    boolean all = coverage.micros() / STEP_MICROS <= MOST_STEPS;
    steps.values().forEach(step -> step.covered = 0);
    coverage
        .stretches()
        .forEach(
            (start, end) -> {
              for (long from = start; from < end; from = next(from)) {
                if (all || steps.containsKey(next(from) - STEP_MICROS)) {
                  at(from).covered += Micros.toSeconds(Math.min(end, next(from)) - from);
                }
              }
            });
    return steps
        .keySet()
        .longStream()
        .sorted()
        .mapToObj(
            time -> {
              Step step = at(time);
              return new LoadRow(
                  time,
                  step.covered,
                  step.sessions,
                  SessionAnalysis.tidy(step.playing),
                  step.requests,
                  Math.rint(step.bytes));
            })
        .toList();
  }

  private static long next(long timeMicros) {
    return (Math.floorDiv(timeMicros, STEP_MICROS) + 1) * STEP_MICROS;
  }

  private Step at(long timeMicros) {
    return steps.computeIfAbsent(next(timeMicros) - STEP_MICROS, (long unused) -> new Step());
  }
}
