package dev.playhead.policy.forecast;

import java.util.Arrays;
import java.util.List;

/**
 * How viewers move, learned as they do: how long a play goes on, given how long it has; how far
 * jumps go; and how often a viewer who has gone back goes back again. Distances and ages are in
 * blocks, in bins of half an octave. Counts fade, so the tables follow the audience.
 */
final class ViewerMovement {
  private static final int BINS = Bins.COUNT;

  /** The kinds of play, by the move that started it. */
  static final int ONWARD = 0;

  static final int RETURNED = 1;
  static final int MOST_REPEATS = 8;

  private static final int KINDS = 2;
  private static final int PRIOR_STEPS = 10;

  /** A longer step is a pause, which {@link Silences} deals with. */
  private static final float SLOWEST_STEP = 3;

  private static final double FADE = 0.998;

  // By kind and age: steps taken, plays broken off, and jumps back that were no repeat of a loop.
  private final double[] steps = new double[KINDS * BINS];
  private final double[] breaks = new double[KINDS * BINS];
  private final double[] returns = new double[KINDS * BINS];

  /**
   * By age: steps that were timed, and how long they took, in steps of the title's pace. A player
   * that fills its buffer is fast.
   */
  private final double[] timed = new double[BINS];

  private final double[] taken = new double[BINS];

  /** By distance. An end counts as a jump of the greatest. */
  private final double[] jumps = new double[BINS];

  private final double[] jumpsBack = new double[BINS];

  /** By the returns so far: loops that got there, and those that went round again. */
  private final double[] loops = new double[MOST_REPEATS + 1];

  private final double[] repeated = new double[MOST_REPEATS + 1];

  /**
   * By age and distance: the chance of getting there, and the time for each block of the way that
   * is spent waiting, until the stream is there or gone.
   */
  private final float[] reach = new float[BINS * BINS];

  private final float[] waits = new float[BINS * BINS];
  private final float[] returnRate = new float[KINDS * BINS];

  /**
   * By distance behind a stream: the chance that a jump back leads to the block, and the wait that
   * it costs.
   */
  private final float[] returnHit = new float[BINS];

  private final float[] returnWait = new float[BINS];

  ViewerMovement() {
    update();
  }

  void step(int kind, int ageBin) {
    steps[kind * BINS + ageBin]++;
  }

  void time(int ageBin, float paces) {
    timed[ageBin]++;
    taken[ageBin] += Math.min(paces, SLOWEST_STEP);
  }

  void jump(int kind, int ageBin, long distance, boolean repeatsLoop) {
    breaks[kind * BINS + ageBin]++;
    jumps[Bins.of(Math.abs(distance))]++;
    if (distance < 0 && !repeatsLoop) {
      returns[kind * BINS + ageBin]++;
      jumpsBack[Bins.of(-distance - 1)]++;
    }
  }

  void end(int kind, int ageBin) {
    jump(kind, ageBin, Integer.MAX_VALUE, false);
  }

  /** A pass over a loop is over, after that many returns. */
  void loopEnded(int repeats, boolean again) {
    loops[repeats]++;
    repeated[repeats] += again ? 1 : 0;
  }

  float reach(int ageBin, int distanceBin) {
    return reach[ageBin * BINS + distanceBin];
  }

  float waitPerBlock(int ageBin, int distanceBin) {
    return waits[ageBin * BINS + distanceBin];
  }

  float returnRate(int kind, int ageBin) {
    return returnRate[kind * BINS + ageBin];
  }

  /**
   * Hits for each step of waiting, on a block that far behind a stream that jumps back at that
   * rate.
   */
  float returnDensity(float rate, int distanceBin) {
    return rate * returnHit[distanceBin] / (1 + rate * returnWait[distanceBin]);
  }

  float repeatChance(int repeats) {
    return (float) ((repeated[repeats] + 0.2) / (loops[repeats] + 1));
  }

  void update() {
    double[] hazard = new double[BINS];
    double total = Arrays.stream(steps).sum() + 100;
    double meanBreaks = Arrays.stream(breaks).sum() / total;
    double meanReturns = Arrays.stream(returns).sum() / total;
    for (int age = 0; age < BINS; age++) {
      hazard[age] =
          shrink(
              breaks[age] + breaks[BINS + age],
              steps[age] + steps[BINS + age],
              age == 0 ? meanBreaks : hazard[age - 1]);
      for (int at = age; at < returnRate.length; at += BINS) {
        returnRate[at] =
            (float) shrink(returns[at], steps[at], age == 0 ? meanReturns : returnRate[at - 1]);
      }
    }
    double allJumps = Arrays.stream(jumps).sum() + 1;
    for (int distance = 0; distance < BINS; distance++) {
      // A jump that is short beside the distance does not take the viewer off the way.
      double fatal = (Arrays.stream(jumps, Math.max(0, distance - 2), BINS).sum() + 1) / allJumps;
      for (int age = 0; age < BINS; age++) {
        survive(hazard, fatal, age, distance);
      }
    }
    updateReturns();
    for (double[] counts :
        List.of(timed, taken, steps, breaks, returns, jumps, jumpsBack, loops, repeated)) {
      Arrays.setAll(counts, i -> counts[i] * FADE);
    }
  }

  /** A rate from few steps leans on the rate of the next younger plays. */
  private static double shrink(double events, double exposure, double prior) {
    double weight = Math.min(1 / (prior + 1e-9), 2000);
    return Math.min(1, (events + prior * weight) / (exposure + weight));
  }

  private void survive(double[] hazard, double fatal, int age, int distance) {
    double at = Bins.middle(age);
    double way = Math.max(1, Bins.middle(distance));
    double end = at + way;
    double chance = 1;
    double waited = 0;
    for (int bin = age; at < end; bin++) {
      double length = (bin == BINS - 1 ? end : Math.min(end, Bins.lowest(bin + 1))) - at;
      double exposure = fatal * hazard[bin] * length;
      // A rational stand-in for e^-x, which is cheaper and the same on every machine.
      double kept = 1 / (1 + exposure * (1 + exposure * (0.5 + exposure / 6)));
      waited +=
          chance
              * length
              * (taken[bin] + PRIOR_STEPS)
              / (timed[bin] + PRIOR_STEPS)
              * (exposure < 1e-6 ? 1 : (1 - kept) / exposure);
      chance *= kept;
      at += length;
    }
    reach[age * BINS + distance] = (float) chance;
    waits[age * BINS + distance] = (float) (waited / way);
  }

  private void updateReturns() {
    double all = Arrays.stream(jumpsBack).sum() + 1;
    for (int behind = 0; behind < BINS; behind++) {
      double hit = 0;
      double wait = 0;
      for (int back = behind; back < BINS; back++) {
        double share = jumpsBack[back] / all * (back == behind && Bins.width(back) > 1 ? 0.5 : 1);
        double way = Math.max(1, Bins.middle(back) - Bins.middle(behind));
        int at = Bins.of((long) way);
        hit += share * reach[at];
        wait += share * way * waits[at];
      }
      returnHit[behind] = (float) hit;
      returnWait[behind] = (float) wait;
    }
  }
}
