package dev.playhead.workload;

import dev.playhead.trace.Micros;
import dev.playhead.trace.Play;
import dev.playhead.trace.Rules;
import dev.playhead.trace.VideoFacts;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a log's viewers behave, as counts from which no session can be read back: when they arrive,
 * at which videos, how one move leads to the next after how long, and where jumps land.
 */
public final class Habits implements Serializable {
  private static final long serialVersionUID = 1;

  // The moves that start and end a play. A far jump goes to a place, a near one over a distance.
  static final int START = 0;
  static final int RESUME = 1;
  static final int FORWARD = 2;
  static final int BACK = 3;
  static final int FAR = 4;
  static final int END = 5;
  static final int MOVES = 6;

  /** Videos beyond the most requested share one set of places, in thousandths of their length. */
  static final int DETAILED_VIDEOS = 5000;

  static final int STEPS = 500;

  private static final double NEAR_SECONDS = 90;

  final KeyCounts[] nextMove = counters(MOVES);

  /** By the move before and the move after. */
  final KeyCounts[] playLengths = counters(MOVES * MOVES);

  final KeyCounts[] pauses = counters(MOVES);
  final KeyCounts[] distances = counters(MOVES);

  /** The videos at which sessions start, by step of time. */
  final KeyCounts[] arrivals = counters(STEPS);

  /** In hundredths. */
  final KeyCounts rates = new KeyCounts();

  final Map<Integer, KeyCounts> starts = new HashMap<>();
  final Map<Integer, KeyCounts> targets = new HashMap<>();
  final Map<String, Long> servers = new TreeMap<>();

  private final Map<String, Integer> ranks = new HashMap<>();
  private final List<VideoFacts> videos;
  private final Rules rules;
  private final long firstMicros;
  private final double stepSeconds;
  private transient @Nullable Play last;
  private int lastMove;

  /** The videos come most requested first, each with a length. */
  public Habits(List<VideoFacts> videos, Rules rules, long firstMicros, long spanMicros) {
    this.videos = videos;
    this.rules = rules;
    this.firstMicros = firstMicros;
    stepSeconds = Math.max(1, Micros.toSeconds(spanMicros)) / STEPS;
    videos.forEach(video -> ranks.put(video.video(), ranks.size()));
  }

  /** Takes plays session by session, in order. Call {@link #endSession} after the last. */
  public void learn(Play play) {
    Integer rank = ranks.get(play.video());
    if (rank == null || Double.isNaN(play.fromSeconds())) {
      return;
    }
    int move = START;
    if (last != null && play.index() > 0) {
      double distance = play.fromSeconds() - last.toSeconds();
      move =
          !rules.isSeek(0, distance)
              ? RESUME
              : Math.abs(distance) > NEAR_SECONDS ? FAR : distance > 0 ? FORWARD : BACK;
      distances[move].addLength(Math.abs(distance));
      pauses[move].addLength(Micros.toSeconds(play.startTimeMicros() - last.endTimeMicros()));
      endPlay(move);
    } else {
      endSession();
      arrivals[
          (int)
              Math.min(
                  STEPS - 1, Micros.toSeconds(play.startTimeMicros() - firstMicros) / stepSeconds)]
          .add(Math.min(rank, DETAILED_VIDEOS), 1);
      rates.add((int) Math.round(100 * Math.abs(play.rate())), 1);
      servers.merge(Objects.requireNonNullElse(play.server(), ""), 1L, Long::sum);
    }
    if (move == START || move == FAR) {
      double place =
          rank < DETAILED_VIDEOS
              ? play.fromSeconds()
              : 1000 * play.fromSeconds() / videos.get(rank).lengthSeconds();
      (move == START ? starts : targets)
          .computeIfAbsent(Math.min(rank, DETAILED_VIDEOS), unused -> new KeyCounts())
          .add((int) place, 1);
    }
    last = play;
    lastMove = move;
  }

  public void endSession() {
    endPlay(END);
    last = null;
  }

  public void add(Habits other) {
    add(nextMove, other.nextMove);
    add(playLengths, other.playLengths);
    add(pauses, other.pauses);
    add(distances, other.distances);
    add(arrivals, other.arrivals);
    rates.add(other.rates);
    other.starts.forEach(
        (video, places) -> starts.computeIfAbsent(video, unused -> new KeyCounts()).add(places));
    other.targets.forEach(
        (video, places) -> targets.computeIfAbsent(video, unused -> new KeyCounts()).add(places));
    other.servers.forEach((server, count) -> servers.merge(server, count, Long::sum));
  }

  List<VideoFacts> videos() {
    return videos;
  }

  double stepSeconds() {
    return stepSeconds;
  }

  private void endPlay(int move) {
    if (last != null) {
      nextMove[lastMove].add(move, 1);
      playLengths[MOVES * lastMove + move].addLength(last.watchedSeconds());
    }
  }

  private static void add(KeyCounts[] sums, KeyCounts[] parts) {
    for (int i = 0; i < sums.length; i++) {
      sums[i].add(parts[i]);
    }
  }

  private static KeyCounts[] counters(int count) {
    return Stream.generate(KeyCounts::new).limit(count).toArray(KeyCounts[]::new);
  }
}
