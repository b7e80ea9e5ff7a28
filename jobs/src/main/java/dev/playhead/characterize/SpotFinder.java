package dev.playhead.characterize;

import dev.playhead.row.SegmentRow;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Beta;

/**
 * Finds where a habit peaks in one video. A peak is as wide as its excess stays above half its
 * height. It is tested against the video's own rate or that of its surroundings, whichever is
 * higher, so neither a popular video nor a slow trend makes one.
 */
final class SpotFinder {
  /**
   * With thousands of sessions any ripple is beyond chance, so a peak has to exceed the usual rate
   * by this factor.
   */
  private static final double MARGIN = 1.5;

  private static final int PER_VIDEO = 20;
  private static final int SURROUNDING_SEGMENTS = 12;

  /**
   * One segment's rate is drawn toward that of its surroundings, as by this many further sessions.
   */
  private static final int PRIOR_SESSIONS = 30;

  /**
   * Leaving in the first segments is a look at any video, and leaving near its end is finishing it.
   */
  private static final int OPENING_SEGMENTS = 3;

  private static final double CLOSING_SHARE = 0.1;

  /** Those who play to the end would swamp the usual rate of leaving. */
  private static final int CLOSING_SEGMENTS = 2;

  private final Habit habit;
  private final List<SegmentRow> segments;

  /** Of the segments before each index. */
  private final long[] counts;

  private final long[] chances;
  private final double usual;

  /**
   * @param all the video's segments in order
   */
  SpotFinder(Habit habit, List<SegmentRow> all, double extentSeconds, double segmentSeconds) {
    this.habit = habit;
    segments =
        habit != Habit.LEAVE
            ? all
            : all.stream()
                .filter(
                    row -> row.fromSeconds() < extentSeconds - CLOSING_SEGMENTS * segmentSeconds)
                .toList();
    counts = new long[segments.size() + 1];
    chances = new long[segments.size() + 1];
    for (int i = 0; i < segments.size(); i++) {
      counts[i + 1] = counts[i] + habit.count(segments.get(i));
      chances[i + 1] = chances[i] + habit.chances(segments.get(i));
    }
    usual = rate(0, segments.size());
  }

  int tests() {
    return (habit == Habit.REPLAY ? 2 : 1) * segments.size();
  }

  /**
   * Replays are tested both along stretches and where they begin. Of two spots that overlap, the
   * less likely stays.
   */
  List<Spot> spots() {
    if (habit != Habit.REPLAY) {
      return peaks();
    }
    List<Spot> kept = new ArrayList<>();
    Stream.concat(
            peaks().stream(),
            new SpotFinder(Habit.RETURN, segments, 0, 0)
                .peaks().stream().map(this::replayFrom).filter(spot -> spot.excess() > 0))
        .sorted(Comparator.comparingDouble(Spot::chance))
        .forEachOrdered(
            spot -> {
              if (kept.stream()
                  .noneMatch(
                      other ->
                          other.fromSeconds() < spot.toSeconds()
                              && spot.fromSeconds() < other.toSeconds())) {
                kept.add(spot);
              }
            });
    return kept;
  }

  /**
   * The stretch that is replayed from where sessions return, for as long as half of its replays
   * last.
   */
  private Spot replayFrom(Spot returns) {
    int first =
        (int) segments.stream().takeWhile(row -> row.fromSeconds() < returns.fromSeconds()).count();
    int peak = first;
    int last = first;
    for (;
        last + 1 < segments.size()
            && isAdjacent(last, last + 1)
            && 2 * segments.get(last + 1).replays() > segments.get(peak).replays()
            && last - first < SURROUNDING_SEGMENTS;
        last++) {
      peak =
          segments.get(last).fromSeconds() < returns.toSeconds()
                  && segments.get(last + 1).replays() > segments.get(peak).replays()
              ? last + 1
              : peak;
    }
    return spot(first, peak, last, usual, returns.chance());
  }

  private List<Spot> peaks() {
    BitSet taken = new BitSet();
    List<Spot> spots = new ArrayList<>();
    for (int peak :
        IntStream.range(0, segments.size())
            .filter(i -> count(i) > 0 && excess(i) >= 0)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -excess(i) / Math.sqrt(1 + usual * chances(i))))
            .toList()) {
      if (taken.get(peak) || spots.size() >= PER_VIDEO) {
        continue;
      }
      int first = reach(peak, -1);
      int last = reach(peak, 1);
      // A stretch that runs into a higher peak's is only that peak's slope.
      boolean slope = !taken.get(first, last + 1).isEmpty();
      if (!slope && !isAtAnEdge(first, peak, last)) {
        spots.add(tested(first, peak, last));
      }
      taken.set(first, last + 1);
    }
    return spots;
  }

  /** Jumps back pile up at the start, since they cannot go beyond it. */
  private boolean isAtAnEdge(int first, int peak, int last) {
    return habit.isPoint()
        && (segments.get(first).fromSeconds() == 0
            || (habit == Habit.LEAVE
                && (peak < OPENING_SEGMENTS || last + 1 > (1 - CLOSING_SHARE) * segments.size())));
  }

  private Spot tested(int first, int peak, int last) {
    int from = Math.max(0, first - SURROUNDING_SEGMENTS);
    int to = Math.min(segments.size(), last + 1 + SURROUNDING_SEGMENTS);
    // The rate of leaving climbs steeply toward both ends of a video, so its higher side counts.
    double around =
        habit == Habit.LEAVE
            ? Math.max(rate(from, first), rate(last + 1, to))
            : (double) (counts[to] - counts[last + 1] + counts[first] - counts[from])
                / Math.max(1, chances[to] - chances[last + 1] + chances[first] - chances[from]);
    double rate = Math.max(usual, around);
    double limit =
        Math.max(
            MARGIN * rate,
            habit.isPoint()
                ? recurring(
                    IntStream.concat(IntStream.range(from, first), IntStream.range(last + 1, to)),
                    rate)
                : 0);
    return spot(
        first,
        peak,
        last,
        rate,
        limit >= 1
            ? 1
            : Beta.regularizedBeta(limit, (double) count(peak), chances(peak) - count(peak) + 1.0));
  }

  /**
   * The second highest rate around. Heartbeats and long media segments put points on a grid, whose
   * teeth are no spots.
   */
  private double recurring(IntStream around, double mean) {
    double[] rates =
        around
            .mapToDouble(i -> (count(i) + PRIOR_SESSIONS * mean) / (chances(i) + PRIOR_SESSIONS))
            .sorted()
            .toArray();
    return rates.length < 2 ? 0 : rates[rates.length - 2];
  }

  private boolean isAdjacent(int one, int other) {
    return segments.get(Math.max(one, other)).fromSeconds()
            - segments.get(Math.min(one, other)).toSeconds()
        < 1e-6;
  }

  private Spot spot(int first, int peak, int last, double rate, double chance) {
    SegmentRow top = segments.get(peak);
    return new Spot(
        top.video(),
        segments.get(first).fromSeconds(),
        segments.get(last).toSeconds(),
        count(peak),
        chances(peak),
        rate * chances(peak),
        chance,
        top.replays(),
        top.views());
  }

  private int reach(int peak, int direction) {
    int end = peak;
    for (int next = peak + direction;
        next >= 0 && next < segments.size();
        end = next, next += direction) {
      if (!isAdjacent(end, next) || count(next) == 0 || 2 * excess(next) < excess(peak)) {
        break;
      }
    }
    return end;
  }

  private double rate(int from, int to) {
    return (double) (counts[to] - counts[from]) / Math.max(1, chances[to] - chances[from]);
  }

  private double excess(int segment) {
    return count(segment) - usual * chances(segment);
  }

  private long count(int segment) {
    return counts[segment + 1] - counts[segment];
  }

  private long chances(int segment) {
    return chances[segment + 1] - chances[segment];
  }
}
