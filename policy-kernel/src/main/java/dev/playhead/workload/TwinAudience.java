package dev.playhead.workload;

import dev.playhead.flat.Weights;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Event;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * A synthetic audience with the {@link Habits} of a real one, at any scale over the same span of
 * time.
 */
public final class TwinAudience implements Audience {
  private static final long serialVersionUID = 1;

  /** A place that only one jump went to is that viewer's own, and is blurred by this much. */
  private static final int BLUR_SECONDS = 10;

  private static final int MOST_PLAYS = 100_000;

  private final Habits habits;

  private final Weights lessRequested;

  /** The sessions and the slices before each step of time. */
  private final long[] sessionsBefore = new long[Habits.STEPS + 1];

  private final int[] slicesBefore = new int[Habits.STEPS + 1];

  /** {@code requests} gives each video's, in the order in which the habits have them. */
  public TwinAudience(Habits habits, double[] requests, double scale) {
    this.habits = habits;

    lessRequested =
        new Weights(
            Arrays.copyOfRange(
                requests, Math.min(requests.length, Habits.DETAILED_VIDEOS), requests.length));
    long original = 0;
    for (int step = 0; step < Habits.STEPS; step++) {
      original += habits.arrivals[step].total();
      sessionsBefore[step + 1] = Math.round(original * scale);
      slicesBefore[step + 1] =
          Math.toIntExact(
              slicesBefore[step]
                  + (sessionsBefore[step + 1] - sessionsBefore[step] + SLICE_SESSIONS - 1)
                      / SLICE_SESSIONS);
    }
  }

  @Override
  public int slices() {
    return slicesBefore[Habits.STEPS];
  }

  @Override
  public double expectedSessions() {
    return (double) sessionsBefore[Habits.STEPS];
  }

  @Override
  public double durationSeconds() {
    return Habits.STEPS * habits.stepSeconds();
  }

  @Override
  public Generator generator(long seed) {
    List<String> servers = List.copyOf(habits.servers.keySet());
    Weights serverWeights =
        new Weights(habits.servers.values().stream().mapToDouble(Long::doubleValue).toArray());
    return (slice, sessions) -> {
      SplittableRandom random = new SplittableRandom(Digests.mix(seed, slice));
      int step = (int) Arrays.stream(slicesBefore).filter(before -> before <= slice).count() - 1;
      long left =
          sessionsBefore[step + 1]
              - sessionsBefore[step]
              - (long) SLICE_SESSIONS * (slice - slicesBefore[step]);
      for (int index = 0; index < Math.min(left, SLICE_SESSIONS); index++) {
        int group = habits.arrivals[step].pick(random.nextDouble());
        int rank =
            group < Habits.DETAILED_VIDEOS
                ? group
                : group + lessRequested.pick(random.nextDouble());
        String server = servers.get(serverWeights.pick(random.nextDouble()));
        Viewing viewing =
            new Viewing(
                habits.videos().get(rank),
                slice,
                index,
                server.isEmpty() ? null : server,
                habits.rates.pick(random.nextDouble()) / 100.0,
                (step + random.nextDouble()) * habits.stepSeconds(),
                durationSeconds() + Event.LONGEST_SECONDS);
        watch(viewing, group, random);
        viewing.finish(sessions);
      }
    };
  }

  private void watch(Viewing viewing, int group, SplittableRandom random) {
    viewing.jump(place(habits.starts.get(group), viewing, group, random));
    int move = Habits.START;
    for (int plays = 0; move != Habits.END && plays < MOST_PLAYS; plays++) {
      int next = habits.nextMove[move].pick(random.nextDouble());
      // A play of no length still requests its first block.
      viewing.play(Math.max(0.001, length(habits.playLengths[Habits.MOVES * move + next], random)));
      viewing.pause(length(habits.pauses[next], random));
      if (next == Habits.FAR) {
        viewing.jump(place(habits.targets.get(group), viewing, group, random));
      } else if (next == Habits.FORWARD || next == Habits.BACK) {
        viewing.jump(
            viewing.position()
                + (next == Habits.BACK ? -1 : 1) * length(habits.distances[next], random));
      }
      move = next;
    }
  }

  private static double length(KeyCounts lengths, SplittableRandom random) {
    return lengths.pickLength(random.nextDouble(), random.nextDouble());
  }

  private static double place(
      @Nullable KeyCounts places, Viewing viewing, int group, SplittableRandom random) {
    double length = viewing.video().lengthSeconds();
    if (places == null) {
      return Math.floor(random.nextDouble() * length);
    }
    int place = places.pick(random.nextDouble());
    if (group == Habits.DETAILED_VIDEOS) {
      return Math.floor(place * length / 1000);
    }
    return place
        + (place > 0 && places.count(place) == 1
            ? random.nextInt(-BLUR_SECONDS, BLUR_SECONDS + 1)
            : 0);
  }
}
