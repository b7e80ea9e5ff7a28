package dev.playhead.workload.twin;

import dev.playhead.flat.Weights;
import dev.playhead.trace.Event;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.List;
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

  /** By the move before and the move after. */
  private final KeyCounts[] lengths = KeyCounts.array(MOVES * MOVES);

  /** By the move before. */
  private final KeyCounts[] censored = KeyCounts.array(MOVES);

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

  void count(int before, double seconds, int after) {
    sessions += before == START ? 1 : 0;
    lengths[MOVES * before + after].addLength(seconds);
  }

  void countCensored(int before, double seconds) {
    sessions += before == START ? 1 : 0;
    censored[before].addLength(seconds);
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

  Next after(int move, SplittableRandom random) {
    List<Risks> all = risks;
    if (all == null) {
      all = IntStream.range(0, MOVES).mapToObj(this::estimate).toList();
      risks = all;
    }
    Risks own = all.get(move);
    int drawn = own.weights().pick(random.nextDouble());
    if (drawn == own.endings().size()) {
      return new Next(END, Event.LONGEST_SECONDS);
    }
    Ending ending = own.endings().get(drawn);
    return new Next(ending.move(), KeyCounts.length(ending.bin(), random.nextDouble()));
  }

  private Risks estimate(int before) {
    List<KeyCounts> byMove = List.of(lengths).subList(MOVES * before, MOVES * (before + 1));
    KeyCounts all = new KeyCounts();
    byMove.forEach(all::add);
    all.add(censored[before]);
    List<Ending> endings = new ArrayList<>();
    DoubleArrayList weights = new DoubleArrayList();
    double playing = 1;
    long left = all.total();
    for (int bin : all.keys()) {
      double each = playing / (left - censored[before].count(bin) / 2.0);
      for (int move = 0; move < MOVES; move++) {
        long count = byMove.get(move).count(bin);
        if (count > 0) {
          endings.add(new Ending(move, bin));
          weights.add(each * count);
          playing -= each * count;
        }
      }
      left -= all.count(bin);
    }
    weights.add(Math.max(0, playing));
    return new Risks(endings, new Weights(weights.toDoubleArray()));
  }
}
