package dev.playhead.replay.requests;

import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.cache.Measures;
import dev.playhead.replay.cache.Simulation;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Play;
import dev.playhead.trace.SessionId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;

/** Small traces for tests, and their requests spelt out. */
public final class Traces {
  public static final double TIMEOUT_SECONDS = 40;
  public static final Measures WHOLE = Measures.whole(Micros.of(10), Set.of());

  private Traces() {}

  /** A request, or with no block the end of a stream. */
  public record Step(long timeMicros, int stream, int block) {
    public boolean isEnd() {
      return block < 0;
    }
  }

  public static Trace of(List<Span> spans) {
    return Trace.of(spans, new Trace.Options(1, TIMEOUT_SECONDS));
  }

  /** One viewer asks for these blocks, a second apart. */
  public static Trace ofBlocks(int... blocks) {
    return of(
        IntStream.range(0, blocks.length)
            .mapToObj(
                i ->
                    new Span(
                        Track.of("v"),
                        Span.Kind.PLAY,
                        1,
                        i == 0,
                        blocks[i],
                        1,
                        1,
                        Span.Timing.at(Micros.of(i)),
                        Span.NO_STOP))
            .toList());
  }

  public static Span play(String video, int session, double start, double from, double to) {
    long end = Micros.of(start + to - from);
    return Span.of(
            new Play(
                SessionId.of(video, session),
                "u",
                video,
                0,
                Micros.of(start),
                end,
                from,
                to,
                1,
                false,
                end,
                null,
                false),
            1,
            1)
        .toList()
        .get(0);
  }

  /** Viewers who seek, loop, pause, change speed and vanish, many at the same instants. */
  public static List<Span> random(long seed, boolean unequal) {
    return random(seed, unequal, 30);
  }

  /** So many such viewers that they fill several batches, and dozens play at one pace. */
  public static List<Span> crowd(long seed, boolean unequal) {
    return random(seed, unequal, 1500);
  }

  private static List<Span> random(long seed, boolean unequal, int viewers) {
    Random random = new Random(seed);
    List<Span> spans = new ArrayList<>();
    int videos = 1 + random.nextInt(5);
    double grain = random.nextBoolean() ? 1 : 0.25;
    int spread = random.nextBoolean() ? 100 : 1500;
    for (int session = 0, sessions = 5 + random.nextInt(viewers); session < sessions; session++) {
      int number = Math.min(random.nextInt(videos), random.nextInt(videos));
      String video = "v" + number;
      double time = grain * random.nextInt(spread);
      double position = random.nextInt(4) == 0 ? random.nextInt(60) : 0;
      for (int index = 0, plays = 1 + random.nextInt(5); index < plays; index++) {
        double rate = new double[] {1, 1, 1, 1, 2, 1.5, 0.5, -2}[random.nextInt(8)];
        double to =
            Math.max(
                0,
                Math.min(
                    30.0 + 25 * number, position + Math.signum(rate) * grain * random.nextInt(40)));
        to = rate > 0 ? Math.max(position, to) : to;
        double end = time + (to - position) / rate * (random.nextInt(10) == 0 ? 0.5 : 1);
        Long stop =
            index == plays - 1 && random.nextInt(4) > 0 ? Micros.of(end + random.nextInt(3)) : null;
        Play play =
            new Play(
                SessionId.of(video, session),
                "u",
                video,
                index,
                Micros.of(time),
                Micros.of(end),
                position,
                to,
                rate,
                false,
                stop,
                null,
                false);
        Span.of(play, 1, unequal ? 1 + number : 1).forEach(spans::add);
        time = end + (random.nextInt(3) == 0 ? random.nextInt(50) : 0);
        position =
            new double[] {to, Math.max(0, to - 4), Math.max(0, to - 4), random.nextInt(60)}
                [random.nextInt(4)];
      }
      if (unequal) {
        spans.add(
            new Span(
                Track.of(video),
                Span.Kind.PLAY,
                10_000 + session,
                true,
                random.nextInt(30),
                1,
                1 + random.nextInt(12),
                Span.Timing.at(Micros.of(grain * random.nextInt(spread))),
                Span.NO_STOP));
      }
    }
    spans.sort(Comparator.comparingLong(span -> span.timing().startMicros()));
    return spans;
  }

  public static List<Step> steps(Trace trace) {
    List<Step> steps = new ArrayList<>();
    trace.replay(
        batch -> {
          int ending = 0;
          for (int i = 0; i <= batch.size; i++) {
            for (;
                ending < batch.endings.size() && batch.endings.getInt(ending) == i;
                ending += 2) {
              steps.add(new Step(0, batch.endings.getInt(ending + 1), -1));
            }
            if (i < batch.size) {
              steps.add(new Step(batch.times[i], batch.streams[i], batch.blocks[i]));
            }
          }
        });
    return steps;
  }

  /** For each request, whether it was a hit. */
  public static List<Boolean> hits(Trace trace, String policy, Capacity capacity) {
    Simulation simulation = new Simulation(trace, PolicySpec.parse(policy), capacity, WHOLE);
    List<Boolean> hits = new ArrayList<>();
    trace.replay(
        batch -> {
          int first = hits.size();
          hits.addAll(Collections.nCopies(batch.size(), true));
          for (int n = simulation.serve(batch) - 1; n >= 0; n--) {
            hits.set(first + simulation.miss(n), false);
          }
        });
    simulation.finish();
    return hits;
  }

  public static long misses(Trace trace, String policy, long blocks) {
    return Simulation.run(trace, PolicySpec.parse(policy), Capacity.ofBlocks(blocks), WHOLE)
        .counts()
        .misses();
  }

  /** The block of every request, in order. */
  public static int[] blocks(Trace trace) {
    return steps(trace).stream().filter(step -> !step.isEnd()).mapToInt(Step::block).toArray();
  }
}
