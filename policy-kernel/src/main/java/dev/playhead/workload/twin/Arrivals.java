package dev.playhead.workload.twin;

import dev.playhead.flat.Weights;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * When sessions start, and at which videos. All follow the service's rhythm over the log's span,
 * and a video departs from that only where its own arrivals show it.
 */
final class Arrivals implements Serializable {
  static final int STEPS = 2048;

  private static final long serialVersionUID = 1;

  /** The sessions that the rhythm has before each step. */
  private final double[] before = new double[STEPS + 1];

  private final Weights rhythm;
  private final List<Wave> waves = new ArrayList<>();
  private final Weights sessions;

  private record Wave(int rank, Plateau steps) implements Serializable {}

  /** {@code step} has a fraction. */
  record Arrival(int rank, double step) {}

  /** {@code byRank} has every video's sessions, and {@code timed} the steps of some videos'. */
  Arrivals(KeyCounts all, KeyCounts byRank, Map<Integer, KeyCounts> timed) {
    double[] rates = new double[STEPS];
    for (Plateau steps : Plateau.of(all, STEPS, step -> step)) {
      Arrays.fill(
          rates,
          steps.from(),
          steps.until(),
          (double) steps.count() / (steps.until() - steps.from()));
    }
    rhythm = new Weights(rates);
    for (int step = 0; step < STEPS; step++) {
      before[step + 1] = before[step] + rates[step];
    }
    for (int rank : byRank.keys()) {
      KeyCounts ofRank = timed.get(rank);
      (ofRank == null
              ? List.of(new Plateau(0, STEPS, byRank.count(rank)))
              : Plateau.of(ofRank, STEPS, step -> before[step]))
          .forEach(steps -> waves.add(new Wave(rank, steps)));
    }
    sessions =
        new Weights(waves.stream().mapToDouble(wave -> (double) wave.steps().count()).toArray());
  }

  /** Evenly spaced shares from 0 up to 1 give each video its part of the sessions exactly. */
  Arrival at(double share, SplittableRandom random) {
    Wave wave = waves.get(sessions.pick(share));
    double from = before[wave.steps().from()];
    double among = from + random.nextDouble() * (before[wave.steps().until()] - from);
    return new Arrival(wave.rank(), rhythm.pick(among / before[STEPS]) + random.nextDouble());
  }
}
