package dev.playhead.replay.cache;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.tuple;

import dev.playhead.api.InputException;
import dev.playhead.policy.Policy;
import dev.playhead.policy.PolicyType;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.requests.Footprint;
import dev.playhead.replay.requests.Trace;
import dev.playhead.replay.requests.Traces;
import dev.playhead.trace.Micros;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MeterTest {
  /** Two viewers 5 s apart on 20 blocks of a, and one on 10 blocks of b from 30 s. */
  private static final Trace TRACE =
      Traces.of(
          List.of(
              Traces.play("a", 1, 0, 0, 20),
              Traces.play("a", 2, 5, 0, 20),
              Traces.play("b", 1, 30, 0, 10)));

  private static Outcome run(Measures measures) {
    return Simulation.run(TRACE, PolicySpec.parse("lru"), Capacity.ofBlocks(100), measures);
  }

  @Test
  void countsMissesByVideoAndFirstBlockHits() {
    Outcome outcome = run(Measures.whole(Micros.of(10), Set.of("a")));
    assertThat(outcome.counts()).isEqualTo(new Counts(50, 30, 50, 30, 3, 1));
    assertThat(outcome.videos()).containsExactly(entry("a", new Counts(40, 20, 40, 20, 0, 0)));
  }

  @Test
  void bandwidthCountsIdleWindows() {
    Bandwidth bandwidth = run(Traces.WHOLE).bandwidth();
    assertThat(bandwidth.series(4))
        .extracting(Bandwidth.Point::mean)
        .containsExactly(1.0, 1.0, 0.0, 1.0);
    assertThat(bandwidth.series(2))
        .extracting(Bandwidth.Point::mean, Bandwidth.Point::peak)
        .containsExactly(tuple(1.0, 1.0), tuple(0.5, 1.0));
    assertThat(bandwidth.mean()).isEqualTo(0.75);
    assertThat(bandwidth.plus(bandwidth).peak()).isEqualTo(2);
  }

  @Test
  void stretchesHaveAboutEquallyManyRequestsAndAddUpOverPartitions() {
    WindowCounts windows = run(Traces.WHOLE).windows();
    // The windows of 10 s have 15, 20, 5 and 10 requests, with 10, 10, 0 and 10 misses.
    assertThat(windows.stretches(2))
        .containsExactly(
            new Stretch(0, Micros.of(20), 35, 20, 35, 20, 1),
            new Stretch(Micros.of(20), Micros.of(40), 15, 10, 15, 10, 1));
    assertThat(windows.plus(windows).stretches(1))
        .containsExactly(new Stretch(0, Micros.of(40), 100, 60, 100, 60, 2));
  }

  @Test
  void the95thPercentileIgnoresTheBusiestTwentieth() {
    Bandwidth bandwidth = new Bandwidth(Micros.of(1));
    IntStream.rangeClosed(1, 100).forEach(window -> bandwidth.add(window, window));
    assertThat(bandwidth.percentile95()).isEqualTo(95);
  }

  @Test
  void warmUpFillsTheCacheWithoutCountingAndTheSplitCountsTheRestApart() {
    Outcome outcome =
        run(new Measures(Micros.of(18), Micros.of(33), Micros.of(37), Micros.of(10), Set.of()));
    // From 18 s: two misses of the leader, seven hits of the follower, and seven misses on b.
    assertThat(outcome.counts()).isEqualTo(new Counts(16, 9, 16, 9, 1, 0));
    assertThat(outcome.late()).isEqualTo(new Counts(4, 4, 4, 4, 0, 0));
  }

  @Test
  void aPolicyThatEvictsWhatIsNotCachedIsStopped() {
    Policy liar =
        new Policy() {
          @Override
          public void onHit(int block) {}

          @Override
          public int evict(int incoming) {
            return incoming + 1;
          }

          @Override
          public void onInsert(int block) {}
        };
    PolicySpec spec =
        new PolicySpec(
            new PolicyType("liar", "", "", PolicyType.Needs.NOTHING, (cache, arguments) -> liar),
            Map.of());
    assertThatThrownBy(() -> Simulation.run(TRACE, spec, Capacity.ofBlocks(1), Traces.WHOLE))
        .hasMessageContaining("not in the cache");
  }

  @ParameterizedTest
  @CsvSource({
    "5000, 5000, false",
    "4GiB, 4294967296, true",
    "1.5 MB, 1500000, true",
    "7%, 70, true",
    "0.25%, 2, true",
    "0, 0, false"
  })
  void sizesAreBlocksBytesOrShares(String text, long amount, boolean inBytes) {
    assertThat(CacheSize.parse(text).resolve(new Footprint(10, 1000)))
        .isEqualTo(new Capacity(amount, inBytes));
  }

  @ParameterizedTest
  @ValueSource(strings = {"-1", "0.5", "4G", "big", ""})
  void otherSizesAreRefused(String text) {
    assertThatThrownBy(() -> CacheSize.parse(text))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("4GiB");
  }
}
