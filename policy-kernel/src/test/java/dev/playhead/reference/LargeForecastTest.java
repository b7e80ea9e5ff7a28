package dev.playhead.reference;

import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.requests.Span;
import dev.playhead.replay.requests.Trace;
import dev.playhead.replay.requests.Traces;
import dev.playhead.replay.requests.Track;
import dev.playhead.trace.Micros;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Only a cache of over a thousand blocks lets neighbours share a value, and the other traces are
 * smaller.
 */
class LargeForecastTest {
  private static final int CACHE = 3200;

  /** Viewers of three long videos, who go back a little or jump far. */
  private static List<Span> viewers(long seed, double from, int count) {
    Random random = new Random(seed);
    List<Span> spans = new ArrayList<>();
    for (int session = 0; session < count; session++) {
      double time = from + 30 * session;
      double position = random.nextInt(3000);
      String video = "v" + random.nextInt(3);
      for (int play = 0; play < 3; play++) {
        int length = 20 + random.nextInt(200);
        Span.Timing timing =
            new Span.Timing(Micros.of(time), Micros.of(1), Micros.of(1), Micros.of(time + length));
        spans.add(
            new Span(
                Track.of(video),
                Span.Kind.PLAY,
                (int) from + session,
                play == 0,
                (long) position,
                length,
                1,
                timing,
                Span.NO_STOP));
        time += length;
        position = random.nextBoolean() ? position + length - 15 : random.nextInt(3000);
      }
    }
    spans.sort(Comparator.comparingLong(span -> span.timing().startMicros()));
    return spans;
  }

  @Test
  void staysAheadOfItsRivals() {
    Trace trace = Traces.of(viewers(1, 0, 150));
    assertThat(trace.blocks().count()).isGreaterThan(2 * CACHE);
    assertThat(Stream.of("lru", "wtinylfu", "pic", "lef"))
        .allMatch(
            rival -> Traces.misses(trace, rival, CACHE) > Traces.misses(trace, "forecast", CACHE));
  }

  @Test
  void neverUsesTheFuture() {
    List<Span> past = viewers(2, 0, 40);
    List<Boolean> alone = Traces.hits(Traces.of(past), "forecast", Capacity.ofBlocks(CACHE));
    Trace longer = Traces.of(Stream.concat(past.stream(), viewers(3, 5000, 100).stream()).toList());

    assertThat(Traces.hits(longer, "forecast", Capacity.ofBlocks(CACHE)).subList(0, alone.size()))
        .isEqualTo(alone);
  }
}
