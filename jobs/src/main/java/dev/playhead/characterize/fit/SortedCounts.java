package dev.playhead.characterize.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.util.FastMath;

/**
 * The sessions to expect at each rank, when videos are ranked by the very counts that chance has a
 * part in. Even equally popular videos then show a slope, and those that nobody happened to watch
 * are missing.
 */
final class SortedCounts {
  /** From this mean on, a Poisson count is taken as normal. */
  private static final int NORMAL_FROM = 40;

  private static final int LARGEST_SMALL = 90;
  private static final int POINTS = 24;
  private static final double[] NORMAL_POINTS = normalPoints();

  /** The catalogue is taken to be at most this many times the videos that were watched. */
  private static final double MOST_UNSEEN = 1000;

  private final int watched;
  private final long sessions;

  /**
   * Ranks from 0, exclusive of {@code to}. Those within 4% of each other count as one, which bounds
   * the work.
   */
  record Ranks(double from, double to) {
    double videos() {
      return to - from;
    }

    double middle() {
      return from + (Math.max(1, videos()) + 1) / 2;
    }
  }

  private record Level(double count, double videos) {}

  SortedCounts(int watched, long sessions) {
    this.watched = watched;
    this.sessions = sessions;
  }

  static List<Ranks> ranks(double videos) {
    List<Ranks> groups = new ArrayList<>();
    for (long from = 0, to; from < videos; from = to) {
      to = from + 1 + from / 25;
      groups.add(new Ranks((double) from, Math.min(videos, (double) to)));
    }
    return groups;
  }

  /**
   * The expected share of all sessions for each of {@code ranks(watched)}, under p(i) ∝ (i +
   * shift)^-exponent.
   */
  double[] shares(double exponent, double shift) {
    double[] weights =
        ranks(MOST_UNSEEN * watched).stream()
            .mapToDouble(group -> FastMath.pow((group.middle() + shift) / (1 + shift), -exponent))
            .toArray();
    List<Ranks> catalogue = ranks(catalogueSize(weights));
    Iterator<Level> levels = levels(catalogue, means(catalogue, weights)).iterator();
    List<Ranks> groups = ranks(watched);
    double[] sums = new double[groups.size()];
    double count = 0;
    double left = 0;
    for (int group = 0; group < sums.length; group++) {
      for (double room = groups.get(group).videos(); room > 0; ) {
        if (left <= 0) {
          Level level = levels.hasNext() ? levels.next() : new Level(1, watched);
          count = level.count();
          left = level.videos();
        }
        double taken = Math.min(room, left);
        sums[group] += taken * count;
        room -= taken;
        left -= taken;
      }
    }
    double total = Arrays.stream(sums).sum();
    return Arrays.stream(sums).map(sum -> sum / total).toArray();
  }

  /** The number of videos of which as many would be watched as were. */
  private double catalogueSize(double[] weights) {
    UnivariateFunction surplus =
        log -> {
          List<Ranks> groups = ranks(watched * FastMath.exp(log));
          double[] means = means(groups, weights);
          return IntStream.range(0, means.length)
                  .mapToDouble(i -> -groups.get(i).videos() * FastMath.expm1(-means[i]))
                  .sum()
              - watched;
        };
    double most = FastMath.log(MOST_UNSEEN) - 1e-9;
    return watched
        * FastMath.exp(
            surplus.value(0) > -1e-6
                ? 0
                : surplus.value(most) <= 0
                    ? most
                    : new BrentSolver(1e-8).solve(1000, surplus, 0, most));
  }

  private double[] means(List<Ranks> groups, double[] weights) {
    double mass =
        IntStream.range(0, groups.size())
            .mapToDouble(i -> groups.get(i).videos() * weights[i])
            .sum();
    return Arrays.stream(weights, 0, groups.size())
        .map(weight -> weight * sessions / mass)
        .toArray();
  }

  /** How many videos are expected to have each count above zero, the highest first. */
  private static List<Level> levels(List<Ranks> groups, double[] means) {
    List<Level> levels = new ArrayList<>();
    double[] small = new double[LARGEST_SMALL + 1];
    for (int i = 0; i < means.length; i++) {
      if (means[i] >= NORMAL_FROM) {
        for (double z : NORMAL_POINTS) {
          levels.add(
              new Level(means[i] + z * Math.sqrt(means[i]), groups.get(i).videos() / POINTS));
        }
      } else {
        double videos = groups.get(i).videos() * FastMath.exp(-means[i]);
        for (int count = 1; count <= LARGEST_SMALL; count++) {
          videos *= means[i] / count;
          small[count] += videos;
        }
      }
    }
    IntStream.rangeClosed(1, LARGEST_SMALL)
        .forEach(count -> levels.add(new Level(count, small[count])));
    levels.sort(Comparator.comparingDouble(Level::count).reversed());
    return levels;
  }

  /** The means of equally likely slices of the standard normal distribution. */
  private static double[] normalPoints() {
    NormalDistribution normal = new NormalDistribution(null, 0, 1);
    double[] edges =
        IntStream.rangeClosed(0, POINTS)
            .mapToDouble(
                i -> normal.density(normal.inverseCumulativeProbability((double) i / POINTS)))
            .toArray();
    return IntStream.range(0, POINTS)
        .mapToDouble(i -> POINTS * (edges[i] - edges[i + 1]))
        .toArray();
  }
}
