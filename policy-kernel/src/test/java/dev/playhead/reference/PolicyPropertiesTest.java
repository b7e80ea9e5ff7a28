package dev.playhead.reference;

import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.policy.PolicyType;
import dev.playhead.policy.registry.Policies;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.requests.SegmentLogs;
import dev.playhead.replay.requests.Span;
import dev.playhead.replay.requests.Trace;
import dev.playhead.replay.requests.Traces;
import dev.playhead.replay.requests.Track;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Micros;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What must hold for every policy, on seeded random traces. */
class PolicyPropertiesTest {
  private static final Map<String, Supplier<PlainCache>> REFERENCES =
      new TreeMap<>(
          Map.ofEntries(
              Map.entry("lru", PlainSimplePolicies.PlainLru::new),
              Map.entry("mru", PlainSimplePolicies.PlainMru::new),
              Map.entry("fifo", PlainSimplePolicies.PlainFifo::new),
              Map.entry("clock", PlainSimplePolicies.PlainClock::new),
              Map.entry("sieve", PlainSimplePolicies.PlainSieve::new),
              Map.entry("lfu", PlainSimplePolicies.PlainLfu::new),
              Map.entry("belady", () -> new PlainSimplePolicies.PlainBelady(false)),
              Map.entry("belady:bypass=true", () -> new PlainSimplePolicies.PlainBelady(true)),
              Map.entry("gdsf", () -> new PlainWebPolicies.PlainGreedyDual(true)),
              Map.entry("lfuda", () -> new PlainWebPolicies.PlainGreedyDual(false)),
              Map.entry("lrfu:turnovers=7.3", () -> new PlainWebPolicies.PlainLrfu(0, 7.3)),
              Map.entry("lrfu:half-life=97.3s", () -> new PlainWebPolicies.PlainLrfu(97.3, 0)),
              Map.entry("s4lru", PlainWebPolicies.PlainS4Lru::new),
              Map.entry("2q", PlainWebPolicies.PlainTwoQueues::new),
              Map.entry("arc", PlainAdaptivePolicies.PlainArc::new),
              Map.entry("s3fifo", PlainAdaptivePolicies.PlainS3Fifo::new),
              Map.entry("lirs", PlainAdaptivePolicies.PlainLirs::new),
              Map.entry("wtinylfu", PlainAdaptivePolicies.PlainTinyLfu::new),
              Map.entry("distance", PlainStretchPolicies.PlainDistance::new),
              Map.entry("pic:period=7", PlainStretchPolicies.PlainPic::new),
              Map.entry("lef", PlainStretchPolicies.PlainLef::new),
              Map.entry(
                  "abm:threshold=0.03:period=10:window=30", PlainStretchPolicies.PlainAbm::new),
              Map.entry("ic", () -> new PlainIntervals("ic", true)),
              Map.entry("ic:reuse=false", () -> new PlainIntervals("ic", false)),
              Map.entry("icc", () -> new PlainIntervals("icc", true)),
              Map.entry("gic", () -> new PlainIntervals("gic", true)),
              Map.entry("gic:reuse=false", () -> new PlainIntervals("gic", false)),
              Map.entry("bfp-f:pages=10:period=20", () -> new PlainBfp(false)),
              Map.entry("bfp-v:pages=10:period=20:half-life=20", () -> new PlainBfp(true))));

  static Stream<String> referenced() {
    return REFERENCES.keySet().stream();
  }

  /** The reference of forecast is in its own package. */
  static Stream<String> policies() {
    return Stream.concat(referenced(), Stream.of("forecast"));
  }

  static Stream<String> onlinePolicies() {
    return policies()
        .filter(policy -> PolicySpec.parse(policy).type().needs() != PolicyType.Needs.FUTURE);
  }

  private static Capacity capacity(int seed) {
    return Capacity.ofBytes(2 + new Random(Digests.mix(seed)).nextInt(seed % 3 == 0 ? 90 : 25));
  }

  @Test
  void everyPolicyHasAReference() {
    // PfooLTest has that of the bound, which overdraws the capacity.
    assertThat(
            Stream.concat(policies(), Stream.of("pfoo-l"))
                .map(policy -> PolicySpec.parse(policy).type()))
        .containsAll(Policies.builtIn());
  }

  /** The reference also checks the capacity after each request. */
  @ParameterizedTest
  @MethodSource("referenced")
  void agreesWithItsReferenceOnEveryRequest(String policy) {
    for (int seed = 0; seed < 40; seed++) {
      Trace trace = Traces.of(Traces.random(Digests.mix(seed), seed % 2 == 1));
      List<Boolean> expected = REFERENCES.get(policy).get().hits(trace, capacity(seed).amount());
      int firstDifference =
          Arrays.mismatch(Traces.hits(trace, policy, capacity(seed)).toArray(), expected.toArray());
      assertThat(firstDifference)
          .as("the first request that differs, with seed %d", seed)
          .isEqualTo(-1);
    }
  }

  /**
   * Long enough for the queue to be packed and to grow, from caches that decline blocks to full
   * ones.
   */
  @ParameterizedTest
  @ValueSource(strings = {"lru", "fifo"})
  @Tag("long")
  void putsOffEvictionsWithoutChangingAHit(String policy) {
    Random random = new Random(1);
    List<Span> spans =
        IntStream.range(0, 20_000)
            .mapToObj(
                i -> {
                  int block = random.nextInt(1 + random.nextInt(12_000));
                  return new Span(
                      Track.of("v"),
                      Span.Kind.REQUEST,
                      1,
                      i == 0,
                      block,
                      1,
                      1 + block % 9,
                      Span.Timing.at(i),
                      Span.NO_STOP);
                })
            .toList();
    Trace trace = Traces.of(spans);
    for (long bytes : new long[] {0, 6, 9, 300, 25_000, 1 << 20}) {
      assertThat(
              Arrays.mismatch(
                  Traces.hits(trace, policy, Capacity.ofBytes(bytes)).toArray(),
                  REFERENCES.get(policy).get().hits(trace, bytes).toArray()))
          .as("the first request that differs, in %d bytes", bytes)
          .isEqualTo(-1);
    }
  }

  @ParameterizedTest
  @MethodSource("referenced")
  @Tag("long")
  void agreesWithItsReferenceThroughChangesOfRendition(String policy) {
    for (int seed = 0; seed < 30; seed++) {
      Trace trace = Traces.of(SegmentLogs.adaptive(Digests.mix(seed), seed % 2 == 1));
      List<Boolean> expected = REFERENCES.get(policy).get().hits(trace, capacity(seed).amount());
      assertThat(
              Arrays.mismatch(
                  Traces.hits(trace, policy, capacity(seed)).toArray(), expected.toArray()))
          .as("the first request that differs, with seed %d", seed)
          .isEqualTo(-1);
    }
  }

  @ParameterizedTest
  @MethodSource("onlinePolicies")
  @Tag("long")
  void neverUsesRenditionsThatAreYetToCome(String policy) {
    for (int seed = 0; seed < 30; seed++) {
      List<Span> spans = SegmentLogs.adaptive(Digests.mix(seed), false);
      int cut = spans.size() / 3;
      assertThat(Traces.hits(Traces.of(spans), policy, capacity(seed)).subList(0, cut))
          .isEqualTo(Traces.hits(Traces.of(spans.subList(0, cut)), policy, capacity(seed)));
    }
  }

  @ParameterizedTest
  @MethodSource("policies")
  @Tag("long")
  void neverBeatsBeladyWithBypass(String policy) {
    for (int seed = 0; seed < 100; seed++) {
      Trace trace = Traces.of(Traces.random(Digests.mix(seed), false));
      long size = capacity(seed).amount();
      assertThat(Traces.misses(trace, policy, size))
          .isGreaterThanOrEqualTo(Traces.misses(trace, "belady:bypass=true", size));
    }
  }

  @ParameterizedTest
  @MethodSource("onlinePolicies")
  @Tag("long")
  void neverUsesTheFuture(String policy) {
    for (int seed = 0; seed < 60; seed++) {
      long cut = Micros.of(20 + seed);
      List<Span> spans = Traces.random(Digests.mix(seed), false);
      // The other future has other videos and blocks, and its running plays go on for longer.
      Stream<Span> past =
          spans.stream()
              .filter(span -> span.timing().startMicros() < cut)
              .map(
                  span ->
                      span.timing().endMicros() > cut + Micros.of(3) && span.blocks() > 1
                          ? prolonged(span, cut)
                          : span);
      Stream<Span> future =
          Traces.random(seed, false).stream().filter(span -> span.timing().startMicros() >= cut);
      Trace one = Traces.of(spans);
      int before =
          (int)
              Traces.steps(one).stream()
                  .filter(step -> !step.isEnd() && step.timeMicros() < cut)
                  .count();
      List<Boolean> other =
          Traces.hits(
              Traces.of(Stream.concat(past, future).toList()), policy, Capacity.ofBlocks(6));
      assertThat(other.subList(0, before))
          .isEqualTo(Traces.hits(one, policy, Capacity.ofBlocks(6)).subList(0, before));
    }
  }

  private static Span prolonged(Span span, long cut) {
    Span.Timing timing = span.timing();
    boolean running =
        timing.startMicros() + timing.leadMicros() + (span.blocks() - 2) * timing.paceMicros()
            >= cut;
    Span.Timing longer =
        new Span.Timing(
            timing.startMicros(),
            timing.leadMicros(),
            timing.paceMicros(),
            timing.endMicros() + 50 * timing.paceMicros());
    return running
        ? new Span(
            span.track(),
            Span.Kind.PLAY,
            span.session(),
            span.opensSession(),
            span.position(),
            span.blocks() + 50,
            1,
            longer,
            Span.NO_STOP)
        : span;
  }

  @ParameterizedTest
  @MethodSource("policies")
  void worksWithNoRoomOneBlockAndRoomToSpare(String policy) {
    for (int seed = 0; seed < 20; seed++) {
      Trace trace = Traces.of(Traces.random(Digests.mix(seed), false));
      long footprint = trace.blocks().count();
      assertThat(Traces.misses(trace, policy, 0)).isEqualTo(trace.requests());
      List<Boolean> hits = Traces.hits(trace, policy, Capacity.ofBlocks(1));
      if (REFERENCES.containsKey(policy)) {
        assertThat(hits).isEqualTo(REFERENCES.get(policy).get().hits(trace, 1));
      }
      assertThat(Traces.misses(trace, policy, 1L << 60))
          .isBetween(footprint, policy.contains("reuse=false") ? trace.requests() : footprint);
    }
    assertThat(Traces.misses(Traces.of(List.of()), policy, 10)).isZero();
  }

  @Test
  void picAgreesWithItsReferenceOnGapsOfHours() {
    Trace trace =
        Traces.of(
            List.of(
                Traces.play("v", 1, 0, 8192, 8212),
                Traces.play("v", 2, 0, 0, 20),
                Traces.play("v", 3, 0, 30_000, 30_020),
                Traces.play("v", 4, 25, 8192, 8212),
                Traces.play("v", 5, 25, 30_000, 30_020)));

    assertThat(Traces.hits(trace, "pic:period=7", Capacity.ofBytes(10)))
        .isEqualTo(REFERENCES.get("pic:period=7").get().hits(trace, 10));
  }
}
