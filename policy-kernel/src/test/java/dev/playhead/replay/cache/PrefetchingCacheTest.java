package dev.playhead.replay.cache;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.requests.Span;
import dev.playhead.replay.requests.Traces;
import dev.playhead.replay.requests.Track;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Micros;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PrefetchingCacheTest {
  private static final Track FILM = new Track("film", "720p", 0, Track.Role.MAIN, 4);

  private static Span request(Track track, double seconds, long position, long bytes) {
    return new Span(
        track,
        Span.Kind.REQUEST,
        1,
        false,
        position,
        1,
        bytes,
        Span.Timing.at(Micros.of(seconds)),
        Span.NO_STOP);
  }

  /** Segments of 1,000 bytes, 4 s apart. */
  private static List<Span> watching(int... positions) {
    return IntStream.range(0, positions.length)
        .mapToObj(i -> request(FILM, 4 * i, positions[i], 1000))
        .toList();
  }

  private static Outcome run(List<Span> log, String policy, long bytes) {
    return Simulation.run(
        Traces.of(log), PolicySpec.parse(policy), Capacity.ofBytes(bytes), Traces.WHOLE);
  }

  private static List<Long> missesBytesAndWaste(Outcome outcome) {
    return List.of(
        outcome.counts().misses(), outcome.counts().missedBytes(), outcome.costs().wastedBytes());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"lru", "s3fifo", "wtinylfu", "gdsf", "trafficserver", "trafficserver:min-uses=2"})
  void onlyTheStartAndASeekMissAndWhatNobodyAsksForIsPaidToo(String policy) {
    // Segments 3, 4, 12 and 13 are fetched in vain, though the log never names them.
    assertThat(missesBytesAndWaste(run(watching(0, 1, 2, 10, 11), policy + ":prefetch=2", 1 << 30)))
        .containsExactly(2L, 9000L, 4000L);
  }

  @Test
  void aViewerWhoIsFasterThanTheOriginWaitsAndCostsNothingMore() {
    // Segment 0 is answered at 3 s, and 1 arrives at 6 s, after its request. 2 arrives at 9 s.
    Outcome slow = run(watching(0, 1, 2), "lru:prefetch=1:latency=3s", 1 << 30);
    assertThat(missesBytesAndWaste(slow)).containsExactly(3L, 4000L, 1000L);
    assertThat(slow.costs().notAdmitted()).isEqualTo(2);
    assertThat(run(watching(0, 1, 2), "lru:prefetch=1:latency=2s", 1 << 30).counts().misses())
        .isEqualTo(1);
    // Three requests at once are answered after 3 s, and not one after another. So the fourth
    // segment is there at 6 s.
    List<Span> burst =
        List.of(
            request(FILM, 0, 0, 1000),
            request(FILM, 0, 1, 1000),
            request(FILM, 0, 2, 1000),
            request(FILM, 7, 3, 1000));
    assertThat(run(burst, "lru:prefetch=1:latency=3s", 1 << 30).counts().misses()).isEqualTo(3);
    // A check of access takes as long again, and the origin hears of three requests, three
    // prefetches and four fetches.
    Outcome checked =
        run(watching(0, 1, 2), "trafficserver:prefetch=1:latency=1.5s:check=true", 1 << 30);
    assertThat(List.of(checked.counts().misses(), checked.costs().originRequests()))
        .containsExactly(2L, 10L);
  }

  @Test
  void aWholeFileHasNoNextSegment() {
    Track file = new Track("clip.mp4", "file", 0, Track.Role.MAIN, 1, false);
    assertThat(
            missesBytesAndWaste(
                run(
                    List.of(request(file, 0, 0, 5000), request(file, 9, 0, 5000)),
                    "lru:prefetch=3",
                    1 << 30)))
        .containsExactly(1L, 5000L, 0L);
  }

  @Test
  void aPrefetchOfTheWarmUpIsNotCounted() {
    Outcome outcome =
        Simulation.run(
            Traces.of(watching(0, 1, 2)),
            PolicySpec.parse("lru:prefetch=1"),
            Capacity.ofBytes(1 << 30),
            new Measures(Micros.of(1), Long.MAX_VALUE, Long.MAX_VALUE, Micros.of(10), Set.of()));
    assertThat(missesBytesAndWaste(outcome)).containsExactly(0L, 2000L, 1000L);
  }

  @ParameterizedTest
  @ValueSource(strings = {"belady", "abm", "nginx"})
  void onlyGeneralPoliciesAndTrafficServerPrefetch(String policy) {
    assertThatThrownBy(() -> PolicySpec.parse(policy + ":prefetch=1"))
        .hasMessageContaining("Unknown parameter");
  }

  /** The twin knows nothing of the log but the request at hand. */
  @Test
  void lruAgreesWithAPlainTwin() {
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(Digests.mix(seed));
      int ahead = 1 + seed % 3;
      long capacity = 1000L * random.nextInt(300);
      List<Span> log = new ArrayList<>();
      int[] positions = new int[8];
      for (int i = 0; i < 2500; i++) {
        int viewer = random.nextInt(positions.length);
        positions[viewer] = random.nextInt(12) == 0 ? random.nextInt(150) : positions[viewer] + 1;
        log.add(
            request(Track.of("v" + viewer % 3), i, positions[viewer], 1000L * (1 + viewer % 3)));
      }
      Map<String, Long> held = new LinkedHashMap<>(16, 1, true);
      Set<String> unused = new HashSet<>();
      long misses = 0;
      long fetched = 0;
      long wasted = 0;
      for (Span span : log) {
        for (int step = 0; step <= ahead; step++) {
          String key = span.video() + "/" + (span.position() + step);
          boolean present = step == 0 ? held.get(key) != null : held.containsKey(key);
          if (step == 0) {
            misses += present ? 0 : 1;
            wasted -= unused.remove(key) && present ? span.blockBytes() : 0;
          } else if (!present) {
            unused.add(key);
            wasted += span.blockBytes();
          }
          fetched += present ? 0 : span.blockBytes();
          if (!present && span.blockBytes() <= capacity) {
            held.put(key, span.blockBytes());
          }
          while (held.values().stream().mapToLong(Long::longValue).sum() > capacity) {
            held.remove(held.keySet().iterator().next());
          }
        }
      }
      assertThat(missesBytesAndWaste(run(log, "lru:prefetch=" + ahead, capacity)))
          .as("seed %d", seed)
          .containsExactly(misses, fetched, wasted);
    }
  }
}
