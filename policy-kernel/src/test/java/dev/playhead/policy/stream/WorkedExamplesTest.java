package dev.playhead.policy.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.playhead.bfp.Mrd;
import dev.playhead.bfp.ProcessingUnit;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.cache.Measures;
import dev.playhead.replay.cache.Outcome;
import dev.playhead.replay.cache.Simulation;
import dev.playhead.replay.requests.Span;
import dev.playhead.replay.requests.Trace;
import dev.playhead.replay.requests.Traces;
import dev.playhead.trace.Micros;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The examples that the papers work through, and cases small enough to do by hand. */
class WorkedExamplesTest {
  @Test
  void picUpdatesTheVirtualIntervalByEquation1() {
    assertThat(Pic.predict(0.6, 10, 20)).isCloseTo(14, within(1e-12));
  }

  @Test
  void picAdjustsByEquations2And3WithoutOverflow() {
    assertThat(Math.exp(Pic.logAdjusted(14, Math.log(14), 14)))
        .isCloseTo(14 * Math.E, within(1e-9));
    assertThat(Pic.logAdjusted(1, 0, 1e9))
        .isFinite()
        .isGreaterThan(Pic.logAdjusted(2, Math.log(2), 1e9));
  }

  @Test
  void picKeepsAPopularVideoWhereLruDoesNot() {
    List<Span> spans = new ArrayList<>();
    for (int i = 0; i < 10; i++) {
      spans.add(Traces.play("popular", i, 40 * i, 0, 10));
      spans.add(Traces.play("once" + i, 1, 40 * i + 15, 0, 20));
    }
    Trace trace = Traces.of(spans);
    // The second arrival gives the video a virtual interval; the eight after it hit throughout.
    assertThat(trace.requests() - Traces.misses(trace, "pic", 12)).isEqualTo(80);
    assertThat(Traces.misses(trace, "lru", 12)).isEqualTo(trace.requests());
  }

  @Test
  void abmsIndicatorIsLoopsOverLoopsAndSequentialRounds() {
    LoopIndicator indicator = new LoopIndicator(1, 2);
    IntStream.range(0, 195).forEach(round -> indicator.countSequential(0));
    IntStream.range(0, 5).forEach(round -> indicator.countEffectiveLoop(0));
    indicator.close(1);
    assertThat(indicator.delta(0)).isEqualTo(0.025);
    IntStream.range(0, 50).forEach(round -> indicator.countSequential(0));
    indicator.close(1);
    assertThat(indicator.delta(0)).isEqualTo(0.02);
    indicator.close(1);
    assertThat(indicator.delta(0)).isZero();
  }

  @Test
  void abmReportsDeltaAndManagerOverTime() {
    // Ten blocks, four times over, then straight on.
    Trace trace =
        Traces.ofBlocks(IntStream.range(0, 100).map(i -> i < 40 ? i % 10 : i - 30).toArray());
    Outcome outcome =
        Simulation.run(
            trace,
            PolicySpec.parse("abm:threshold=0.05:period=40:window=40"),
            Capacity.ofBlocks(20),
            Measures.whole(1, Set.of("v")));
    assertThat(outcome.readings())
        .extracting(Outcome.Reading::timeMicros, Outcome.Reading::delta, Outcome.Reading::underLru)
        .containsExactly(tuple(Micros.of(40), 3.0 / 39, true), tuple(Micros.of(80), 0.0, false));
  }

  @Test
  void intervalCachingServesTheShortestIntervalThatFitsAndNoOther() {
    Trace trace =
        Traces.of(
            List.of(
                Traces.play("a", 1, 0, 0, 100),
                Traces.play("b", 1, 0, 0, 100),
                Traces.play("a", 2, 5, 0, 100),
                Traces.play("b", 2, 8, 0, 100)));
    // The interval of 5 starts empty at block 6, so its follower hits on the last 94.
    assertThat(400 - Traces.misses(trace, "ic:reuse=false", 7)).isEqualTo(94);
  }

  @Test
  void gicKeepsAShortVideoBetweenRequestsWhereIcCannot() {
    Trace trace =
        Traces.of(
            IntStream.range(0, 5).mapToObj(i -> Traces.play("clip", i, 30 * i, 0, 10)).toList());
    assertThat(Traces.misses(trace, "gic:reuse=false", 10)).isEqualTo(20);
    assertThat(Traces.misses(trace, "ic:reuse=false", 10)).isEqualTo(50);
  }

  @Test
  void freeAndCacheSetsAreThoseOfSection5() {
    ProcessingUnit unit = new ProcessingUnit(10);
    assertThat(IntStream.rangeClosed(1, 30).filter(page -> unit.isFreed(page, 3, 6)))
        .containsExactly(4, 5, 6, 14, 15, 16, 24, 25, 26);
    assertThat(IntStream.rangeClosed(1, 20).filter(page -> unit.isFreed(page, 9, 10)))
        .containsExactly(10, 20);
    assertThat(unit.combination(0.6)).isEqualTo(6);
  }

  @Test
  void mrdGivesEachVideoItsHeatsShareOfWhatIsLeft() {
    // 0.6 of 200 covers the first whole; then 0.3/0.4 of 100, and the last 25.
    assertThat(Mrd.variableRates(new double[] {0.3, 0.6, 0.1}, new double[] {100, 100, 100}, 200))
        .containsExactly(new double[] {0.25, 0, 0.75}, within(1e-12));
    assertThat(Mrd.fixedRate(100, 9)).isEqualTo(0.91);
  }
}
