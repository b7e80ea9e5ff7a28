package dev.playhead.workload.twin;

import dev.playhead.flat.Weights;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Event;
import dev.playhead.trace.EventBuilder;
import dev.playhead.trace.Micros;
import dev.playhead.workload.Audience;
import dev.playhead.workload.Viewing;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A synthetic audience with the {@link Habits} of a real one, at any scale over the same span of
 * time.
 */
public final class TwinAudience implements Audience {
  private static final long serialVersionUID = 1;
  private static final int MOST_PLAYS = 100_000;
  private static final int MOST_TRIES = 10;

  private final Habits.Scope scope;
  private final Pools<Moves> moves;
  private final KeyCounts rates;
  private final List<String> servers;
  private final Weights serverWeights;
  private final Arrivals arrivals;
  private final Map<Integer, Places> starts;
  private final Map<Integer, Places> targets;
  private final long sessions;

  /** Null where the log is of player events. With it, plays are runs of requests. */
  private final @Nullable TwinPlayers players;

  public TwinAudience(Habits.Scope scope, Habits habits, double scale) {
    this(scope, habits, null, scale);
  }

  TwinAudience(Habits.Scope scope, Habits habits, @Nullable TwinPlayers players, double scale) {
    this.scope = scope;
    this.players = players;
    moves = habits.moves;
    rates = habits.rates;
    servers = List.copyOf(habits.servers.keySet());
    serverWeights =
        new Weights(habits.servers.values().stream().mapToDouble(Long::doubleValue).toArray());
    arrivals = new Arrivals(habits.steps, habits.ranks, habits.stepsByRank);
    starts = places(habits.starts, scope);
    targets = places(habits.targets, scope);
    sessions = Math.round(habits.ranks.total() * scale);
  }

  @Override
  public int slices() {
    return Math.toIntExact((sessions + SLICE_SESSIONS - 1) / SLICE_SESSIONS);
  }

  @Override
  public double expectedSessions() {
    return (double) sessions;
  }

  @Override
  public double durationSeconds() {
    return scope.spanSeconds();
  }

  /** Slices take sessions in turns, so that none has only the longest video's. */
  @Override
  public Generator generator(long seed) {
    return (slice, viewings) -> {
      SplittableRandom random = new SplittableRandom(Digests.mix(seed, slice));
      int index = 0;
      for (long number = slice; number < sessions; number += slices()) {
        Arrivals.Arrival arrival = arrivals.at((number + 0.5) / sessions, random);
        String server = servers.get(serverWeights.pick(random.nextDouble()));
        Viewing viewing =
            new Viewing(
                scope.videos.get(arrival.rank()),
                slice,
                index++,
                server.isEmpty() ? null : server,
                rates.pick(random.nextDouble()) / 100.0,
                arrival.step() / Arrivals.STEPS * durationSeconds(),
                // Players keep their own time, and stop at the log's end themselves.
                durationSeconds() + (players == null ? 0 : Event.LONGEST_SECONDS));
        watch(viewing, arrival.rank(), random);
        viewing.finish(viewings);
      }
    };
  }

  @Override
  public void log(Viewing viewing, long seed, Consumer<EventBuilder> events) {
    if (players == null) {
      viewing.events(events);
    } else {
      players.fetch(
          scope.rank(viewing.video().video()),
          viewing,
          START_MICROS + Micros.of(durationSeconds()),
          seed,
          events);
    }
  }

  private void watch(Viewing viewing, int rank, SplittableRandom random) {
    Moves habits = moves.narrowest(rank, scope.kinds(rank));
    viewing.jump(place(starts, rank, random));
    int move = Moves.START;
    for (int plays = 0; move != Moves.END && plays < MOST_PLAYS && !viewing.isCutOff(); plays++) {
      Moves.Next next =
          habits.after(
              Moves.state(move, viewing.position() / viewing.video().lengthSeconds()), random);
      // A play of no length still requests its first block.
      viewing.play(Math.max(0.001, next.seconds()));
      move =
          !viewing.isAtEnd()
              ? next.move()
              : habits.atVideosEnd.isEmpty()
                  ? Moves.END
                  : habits.atVideosEnd.pick(random.nextDouble());
      viewing.pause(players == null ? habits.pauses[move].pickLength(random) : 0);
      if (move == Moves.FAR) {
        viewing.jump(elsewhere(viewing, rank, random));
      } else if (move == Moves.RETURN && !viewing.plays().isEmpty()) {
        viewing.jump(
            Returns.target(
                viewing.plays(), habits.returns.pick(random.nextDouble()), random.nextDouble()));
      } else if (move == Moves.FORWARD || move == Moves.BACK) {
        viewing.jump(
            viewing.position()
                + (move == Moves.BACK ? -1 : 1) * habits.distances[move].pickLength(random));
      }
    }
  }

  /** Far jumps into earlier plays were counted as returns. */
  private double elsewhere(Viewing viewing, int rank, SplittableRandom random) {
    double target = place(targets, rank, random);
    for (int tries = 0;
        tries < MOST_TRIES && Returns.key(viewing.plays(), target) != Returns.NONE;
        tries++) {
      target = place(targets, rank, random);
    }
    return target;
  }

  private double place(Map<Integer, Places> byRank, int rank, SplittableRandom random) {
    double length = scope.videos.get(rank).lengthSeconds();
    Places places = byRank.get(Math.min(rank, Habits.DETAILED_VIDEOS));
    if (places == null) {
      return Math.floor(random.nextDouble() * length);
    }
    return rank < Habits.DETAILED_VIDEOS
        ? places.pick(random)
        : Math.floor(places.pick(random) * length / Habits.THOUSANDTHS);
  }

  private static Map<Integer, Places> places(Map<Integer, KeyCounts> counts, Habits.Scope scope) {
    Map<Integer, Places> places = new HashMap<>();
    counts.forEach(
        (rank, model) ->
            places.put(
                rank,
                new Places(
                    model,
                    1
                        + (rank < Habits.DETAILED_VIDEOS
                            ? (int) scope.videos.get(rank).lengthSeconds()
                            : Habits.THOUSANDTHS))));
    return places;
  }
}
