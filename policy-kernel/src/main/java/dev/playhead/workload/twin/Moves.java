package dev.playhead.workload.twin;

import dev.playhead.flat.Weights;
import dev.playhead.trace.Event;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How one move of a viewer leads to the next, and after how much playing. A play that the end of
 * its video or of the log cuts short only tells that its move would have come later. So the moves
 * are competing risks under censoring, estimated as by Aalen and Johansen.
 */
final class Moves implements Pools.Pool<Moves> {
  // A far jump goes to a place, a near one over a distance, and a return into an earlier play.

  static final int START = 0;
  static final int RESUME = 1;
  static final int FORWARD = 2;
  static final int BACK = 3;
  static final int FAR = 4;
  static final int RETURN = 5;
  static final int END = 6;
  private static final int MOVES = 7;

  private static final long serialVersionUID = 1;

  /**
   * Viewers leave sooner late in a video, so plays are counted by the quarter in which they start.
   */
  private static final int QUARTERS = 4;

  private static final int STATES = QUARTERS * MOVES;

  /** A quarter with fewer plays after a move is estimated from all quarters. */
  private static final int ENOUGH_PLAYS = 20;

  /** By the state and the move after. */
  private final Map<Integer, KeyCounts> lengths = new HashMap<>();

  /** By the state. */
  private final Map<Integer, KeyCounts> censored = new HashMap<>();

  /** As {@link Returns} has them. */
  final KeyCounts returns = new KeyCounts();

  final KeyCounts atVideosEnd = new KeyCounts();
  final KeyCounts[] pauses = KeyCounts.array(MOVES);
  final KeyCounts[] distances = KeyCounts.array(MOVES);
  private long sessions;
  private transient @Nullable List<Risks> risks;

  /** A move, and the seconds of video that are played before it. */
  record Next(int move, double seconds) {}

  private record Ending(int move, int bin) {}

  /**
   * One more weight than endings: that of playing for longer than any play that was seen to end.
   */
  private record Risks(List<Ending> endings, Weights weights) {}

  /** That of a play which follows the move, and starts at that share of its video. */
  static int state(int before, double share) {
    return QUARTERS * before + (int) Math.min(QUARTERS - 1, QUARTERS * share);
  }

  void count(int state, double seconds, int after) {
    sessions += state / QUARTERS == START ? 1 : 0;
    KeyCounts.in(lengths, MOVES * state + after).addLength(seconds);
  }

  void countCensored(int state, double seconds) {
    sessions += state / QUARTERS == START ? 1 : 0;
    KeyCounts.in(censored, state).addLength(seconds);
  }

  @Override
  public long sessions() {
    return sessions;
  }

  @Override
  public void add(Moves other) {
    KeyCounts.add(lengths, other.lengths);
    KeyCounts.add(censored, other.censored);
    KeyCounts.add(pauses, other.pauses);
    KeyCounts.add(distances, other.distances);
    atVideosEnd.add(other.atVideosEnd);
    returns.add(other.returns);
    sessions += other.sessions;
  }

  Next after(int state, SplittableRandom random) {
    List<Risks> all = risks;
    if (all == null) {
      all = IntStream.range(0, STATES).mapToObj(this::estimate).toList();
      risks = all;
    }
    Risks risks = all.get(state);
    int drawn = risks.weights().pick(random.nextDouble());
    if (drawn == risks.endings().size()) {
      return new Next(END, Event.LONGEST_SECONDS);
    }
    Ending ending = risks.endings().get(drawn);
    return new Next(ending.move(), KeyCounts.length(ending.bin(), random.nextDouble()));
  }

  private Risks estimate(int state) {
    int first = state - state % QUARTERS;
    return estimate(state, state + 1, ENOUGH_PLAYS)
        .or(() -> estimate(first, first + QUARTERS, 0))
        .orElseThrow();
  }

  /** From a range of states, if they have that many plays. */
  private Optional<Risks> estimate(int from, int until, int least) {
    KeyCounts[] byMove = KeyCounts.array(MOVES);
    KeyCounts cut = new KeyCounts();
    for (int state = from; state < until; state++) {
      cut.add(censored.getOrDefault(state, new KeyCounts()));
      for (int move = 0; move < MOVES; move++) {
        byMove[move].add(lengths.getOrDefault(MOVES * state + move, new KeyCounts()));
      }
    }
    KeyCounts all = new KeyCounts();
    Arrays.stream(byMove).forEach(all::add);
    all.add(cut);
    if (all.total() < least) {
      return Optional.empty();
    }
    List<Ending> endings = new ArrayList<>();
    DoubleArrayList weights = new DoubleArrayList();
    double playing = 1;
    long left = all.total();
    for (int bin : all.keys()) {
      double each = playing / (left - cut.count(bin) / 2.0);
      for (int move = 0; move < MOVES; move++) {
        long count = byMove[move].count(bin);
        if (count > 0) {
          endings.add(new Ending(move, bin));
          weights.add(each * count);
          playing -= each * count;
        }
      }
      left -= all.count(bin);
    }
    weights.add(Math.max(0, playing));
    return Optional.of(new Risks(endings, new Weights(weights.toDoubleArray())));
  }
}
