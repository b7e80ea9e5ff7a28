package dev.playhead.online;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.playhead.api.InputException;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.requests.SegmentLogs;
import dev.playhead.replay.requests.Span;
import dev.playhead.replay.requests.Traces;
import dev.playhead.replay.requests.Track;
import dev.playhead.trace.Micros;
import dev.playhead.workload.adaptive.SmallAudiences;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class OnlineCacheTest {
  private static final List<Span> LOG = SmallAudiences.of(5, 0.7, 3, 1);

  static List<String> policies() {
    return OnlineCache.policies();
  }

  private static Access access(Span span) {
    Access access =
        Access.of(
                span.video() + "/" + span.rendition() + "/" + span.position(),
                span.blockBytes(),
                span.timing().startMicros())
            .from("client " + span.session());
    return span.track().role() == Track.Role.AUDIO
        ? access.audio(span.video(), span.rendition(), span.position())
        : access.video(span.video(), span.rendition(), span.position());
  }

  private static void assertDecidesAsSimulated(
      List<Span> log, String policy, long bytes, int objects) {
    OnlineCache cache = new OnlineCache(policy, bytes, objects);
    Object[] online = log.stream().map(span -> cache.request(access(span)).hit()).toArray();
    assertThat(online).contains(true);
    assertThat(
            Arrays.mismatch(
                online, Traces.hits(Traces.of(log), policy, Capacity.ofBytes(bytes)).toArray()))
        .isEqualTo(-1);
  }

  /**
   * The log has several times as many objects as the cache has numbers, so each number is used
   * again and again.
   */
  @ParameterizedTest
  @MethodSource("policies")
  void decidesEveryRequestAsTheSimulationDoes(String policy) {
    assertDecidesAsSimulated(LOG, policy, 60 << 20, 700);
  }

  @Test
  void soDoesForecastForRequestsAndInALargeCache() {
    assertDecidesAsSimulated(LOG, "forecast:bytes=false", 60 << 20, 2000);
    assertDecidesAsSimulated(LOG, "forecast", 2L << 30, 5000);
  }

  @Test
  void soDoesForecastAfterItHasForgottenTitles() {
    Random random = new Random(1);
    List<Span> log =
        IntStream.range(0, 120_000)
            .mapToObj(
                i ->
                    SegmentLogs.request(
                        SegmentLogs.picture(
                            "t" + (i % 2 == 0 ? i : random.nextInt(1 + i / 50) * 2), "r"),
                        i % 1000,
                        false,
                        i / 10.0,
                        0,
                        1,
                        1))
            .toList();
    assertDecidesAsSimulated(log, "forecast", 300, 400);
  }

  /**
   * Sizes change, objects are removed, times go back, several keys claim one position, and either
   * limit may bind.
   */
  @ParameterizedTest
  @MethodSource("policies")
  void aStoreThatObeysItStaysTheSame(String policy) {
    for (int seed = 0; seed < 8; seed++) {
      Random random = new Random(seed);
      int objects = 1 + 9 * seed;
      long capacity = seed % 2 == 0 ? 5000 : 300;
      OnlineCache cache = new OnlineCache(policy, capacity, objects);
      Map<String, Long> store = new HashMap<>();
      for (int i = 0; i < 3000; i++) {
        int number = random.nextInt(1 + random.nextInt(600));
        String key = "k" + number;
        assertThat(cache.contains(key)).isEqualTo(store.containsKey(key));
        if (random.nextInt(seed < 4 ? 10 : 2) == 0) {
          assertThat(cache.remove(key)).isEqualTo(store.remove(key) != null);
          continue;
        }
        long bytes = random.nextInt(30) == 0 ? 1 + random.nextInt(400) : 1 + number % 9;
        Access plain =
            Access.of(key, bytes, Micros.of(i - random.nextInt(5))).from("c" + random.nextInt(4));
        Decision decision =
            cache.request(
                random.nextInt(5) == 0
                    ? plain
                    : plain.video("t" + number % 2, "r" + number % 37, number % 5));
        assertThat(decision.hit()).isEqualTo(Objects.equals(store.get(key), bytes));
        decision.evicted().forEach(victim -> assertThat(store.remove(victim)).isNotNull());
        if (decision.store()) {
          assertThat(store.put(key, bytes)).isNull();
        }
        assertThat(cache.size()).isEqualTo(store.size()).isLessThanOrEqualTo(objects);
        assertThat(cache.usedBytes())
            .isEqualTo(store.values().stream().mapToLong(Long::longValue).sum())
            .isLessThanOrEqualTo(capacity);
      }
    }
  }

  @Test
  void aRemovedObjectsRoomIsFreeAtOnce() {
    OnlineCache cache = new OnlineCache("lru", 100, 1000);
    IntStream.range(0, 100).forEach(i -> cache.request(Access.of("k" + i, 1, i)));
    cache.remove("k0");
    assertThat(cache.request(Access.of("empty", 0, 100)))
        .isEqualTo(new Decision(false, true, List.of()));
    assertThat(cache.request(Access.of("pair", 2, 101)))
        .isEqualTo(new Decision(false, true, List.of("k1", "k2")));
    assertThat(cache.request(Access.of("pair", 101, 102)))
        .isEqualTo(new Decision(false, false, List.of("pair")));
  }

  @Test
  void refusesWhatItCannotRun() {
    assertThat(Stream.of("belady", "pic", "nginx", "lru:ttl=1h", "lru:admit=second-hit"))
        .allSatisfy(
            policy ->
                assertThatThrownBy(() -> new OnlineCache(policy, 1, 1))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining("only in simulations"));
    assertThatThrownBy(() -> new OnlineCache("lru", -1, 1)).hasMessageContaining("capacityBytes");
    assertThatThrownBy(() -> new OnlineCache("lru", 1, 0)).hasMessageContaining("maxObjects");
    assertThatThrownBy(() -> Access.of("k", -1, 0)).hasMessageContaining("bytes");
    assertThatThrownBy(() -> Access.of("k", 1, 0).video("t", "r", -1))
        .hasMessageContaining("position");
  }
}
