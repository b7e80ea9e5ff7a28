package dev.playhead.workload.twin;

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

/**
 * How a log's viewers behave, as counts from which no session can be read back: when they arrive,
 * at which videos, how one move leads to the next after how long, and where jumps land.
 */
public final class Habits implements Serializable {
  /** Videos beyond the most requested share one set of places, in thousandths of their length. */
  static final int DETAILED_VIDEOS = 5000;

  static final int THOUSANDTHS = 1000;

  private static final long serialVersionUID = 1;
  private static final double NEAR_SECONDS = 90;

  /** A play that ends this close to the end of its video has reached it. */
  private static final double END_SECONDS = 0.5;

  /** A session that is still heard of this close to the end of a long log may have gone on. */
  private static final long CUT_OFF_MICROS = 120 * Micros.PER_SECOND;

  final Pools<Moves> moves = new Pools<>();
  final KeyCounts steps = new KeyCounts();
  final KeyCounts ranks = new KeyCounts();
  final Map<Integer, KeyCounts> stepsByRank = new HashMap<>();

  /** In hundredths. */
  final KeyCounts rates = new KeyCounts();

  final Map<Integer, KeyCounts> starts = new HashMap<>();
  final Map<Integer, KeyCounts> targets = new HashMap<>();
  final Map<String, Long> servers = new TreeMap<>();

  /**
   * What all parts of a log have in common. The videos come most requested first, each with a
   * length.
   */
  public static final class Scope implements Serializable {
    private static final long serialVersionUID = 1;

    final List<VideoFacts> videos;
    private final Map<String, Integer> ranks = new HashMap<>();
    private final Rules rules;
    private final long firstMicros;
    private final long spanMicros;

    public Scope(List<VideoFacts> videos, Rules rules, long firstMicros, long spanMicros) {
      this.videos = videos;
      this.rules = rules;
      this.firstMicros = firstMicros;
      this.spanMicros = spanMicros;
      videos.forEach(video -> ranks.put(video.video(), ranks.size()));
    }

    /** -1 for a video that is left out. */
    int rank(String video) {
      return ranks.getOrDefault(video, -1);
    }

    double spanSeconds() {
      return Math.max(1, Micros.toSeconds(spanMicros));
    }

    /** Videos of about one length are watched alike, and failing that all are. */
    int[] kinds(int rank) {
      return new int[] {1 + Math.max(0, Math.getExponent(videos.get(rank).lengthSeconds())), 0};
    }
  }

  /** Takes the plays of one session, in order. */
  public void learn(Scope scope, List<Play> session) {
    List<Play> plays = session.stream().filter(play -> !Double.isNaN(play.fromSeconds())).toList();
    int rank = plays.isEmpty() ? -1 : scope.rank(plays.get(0).video());
    if (rank < 0) {
      return;
    }
    arrive(scope, rank, plays.get(0));
    double length = scope.videos.get(rank).lengthSeconds();
    List<Moves> pools = moves.learners(rank, Moves::new, scope.kinds(rank));
    int before = Moves.START;
    for (int i = 0; i < plays.size(); i++) {
      Play play = plays.get(i);
      Play next = i + 1 < plays.size() ? plays.get(i + 1) : null;
      int again =
          next == null ? Returns.NONE : Returns.key(plays.subList(0, i + 1), next.fromSeconds());
      int after =
          next == null
              ? Moves.END
              : move(scope.rules, next.fromSeconds() - play.toSeconds(), again);
      boolean cutOff =
          next == null
              && play.endTimeMicros() + Math.min(CUT_OFF_MICROS, scope.spanMicros / 100)
                  >= scope.firstMicros + scope.spanMicros;
      boolean atEnd = play.toSeconds() + END_SECONDS >= length;
      int state = Moves.state(before, play.fromSeconds() / length);
      for (Moves pool : pools) {
        if (atEnd || cutOff) {
          pool.countCensored(state, play.watchedSeconds());
        } else {
          pool.count(state, play.watchedSeconds(), after);
        }
        if (atEnd) {
          pool.atVideosEnd.add(after, 1);
        }
        if (after == Moves.RETURN) {
          pool.returns.add(again, 1);
        }
        if (next != null) {
          pool.distances[after].addLength(Math.abs(next.fromSeconds() - play.toSeconds()));
          pool.pauses[after].addLength(
              Micros.toSeconds(next.startTimeMicros() - play.endTimeMicros()));
        }
      }
      if (before == Moves.START || before == Moves.FAR) {
        double place = Math.min(length, play.fromSeconds());
        KeyCounts.in(before == Moves.START ? starts : targets, Math.min(rank, DETAILED_VIDEOS))
            .add((int) (rank < DETAILED_VIDEOS ? place : THOUSANDTHS * place / length), 1);
      }
      before = after;
    }
  }

  public boolean isEmpty() {
    return ranks.isEmpty();
  }

  public void add(Habits other) {
    moves.add(other.moves);
    steps.add(other.steps);
    ranks.add(other.ranks);
    rates.add(other.rates);
    KeyCounts.add(stepsByRank, other.stepsByRank);
    KeyCounts.add(starts, other.starts);
    KeyCounts.add(targets, other.targets);
    other.servers.forEach((server, count) -> servers.merge(server, count, Long::sum));
  }

  private void arrive(Scope scope, int rank, Play first) {
    double share =
        Micros.toSeconds(first.startTimeMicros() - scope.firstMicros) / scope.spanSeconds();
    int step = (int) Math.max(0, Math.min(Arrivals.STEPS - 1, share * Arrivals.STEPS));
    steps.add(step, 1);
    ranks.add(rank, 1);
    if (rank < DETAILED_VIDEOS) {
      KeyCounts.in(stepsByRank, rank).add(step, 1);
    }
    rates.add((int) Math.round(100 * Math.abs(first.rate())), 1);
    servers.merge(Objects.requireNonNullElse(first.server(), ""), 1L, Long::sum);
  }

  private static int move(Rules rules, double distance, int again) {
    if (!rules.isSeek(0, distance)) {
      return Moves.RESUME;
    }
    if (again != Returns.NONE && (Returns.isToAStart(again) || Math.abs(distance) > NEAR_SECONDS)) {
      return Moves.RETURN;
    }
    return Math.abs(distance) > NEAR_SECONDS
        ? Moves.FAR
        : distance > 0 ? Moves.FORWARD : Moves.BACK;
  }
}
