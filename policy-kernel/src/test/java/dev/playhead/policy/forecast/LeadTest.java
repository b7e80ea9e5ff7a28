package dev.playhead.policy.forecast;

import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.CacheSize;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.cache.Counts;
import dev.playhead.replay.cache.Simulation;
import dev.playhead.replay.requests.Trace;
import dev.playhead.replay.requests.Traces;
import dev.playhead.trace.Rules;
import dev.playhead.workload.Distribution;
import dev.playhead.workload.Workload;
import dev.playhead.workload.adaptive.SmallAudiences;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The policy's lead on small seeded audiences, and that each signal earns its place. */
class LeadTest {
  private static final Trace ON_DEMAND = Traces.of(SmallAudiences.of(3, 1.5, 0, 0));

  private static Counts counts(Trace trace, String policy) {
    Capacity size = CacheSize.parse("5%").resolve(trace.blocks().footprint());
    return Simulation.run(trace, PolicySpec.parse(policy), size, Traces.WHOLE).counts();
  }

  private static double bytes(Trace trace, String policy) {
    return counts(trace, policy).byteMissRatio();
  }

  private static double gapClosed(Trace trace) {
    double rival =
        Stream.of("lru", "wtinylfu", "2q", "icc", "distance", "pic", "lef")
            .mapToDouble(policy -> bytes(trace, policy))
            .min()
            .orElseThrow();
    return (rival - bytes(trace, "forecast")) / (rival - bytes(trace, "belady:bypass=true"));
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "2, 0", "0, 2"})
  void closesOverAFifthOfTheGapToBelady(int addresses, int channels) {
    assertThat(gapClosed(Traces.of(SmallAudiences.of(3, 1.5, addresses, channels))))
        .isGreaterThan(0.2);
  }

  @ParameterizedTest
  @CsvSource({"streams, 0.03", "popularity, 0.003", "renditions, 0.003"})
  void missesMoreWithoutASignal(String signal, double rise) {
    assertThat(bytes(ON_DEMAND, "forecast:" + signal + "=false"))
        .isGreaterThan(bytes(ON_DEMAND, "forecast") + rise);
  }

  @Test
  void keepsWhatViewersPlayAgain() {
    Workload loops =
        new Workload(
            3600,
            120,
            1,
            1,
            new Workload.Videos(5, Distribution.parse("1200"), 0.7, List.of()),
            null,
            List.of(1.0),
            null,
            new Workload.Loops(List.of(100.0), Distribution.parse("20"), Distribution.parse("4")),
            null);
    Trace trace = loops.trace(3, new Rules(1800, 2, 21_600, 1, 6, 30, 1.5e6, false));
    assertThat(gapClosed(trace)).isGreaterThan(0.3);
    assertThat(bytes(trace, "forecast:loops=false")).isGreaterThan(bytes(trace, "forecast") + 0.1);
  }

  @Test
  void eachAimWinsByItsOwnMeasure() {
    Counts forBytes = counts(ON_DEMAND, "forecast");
    Counts forRequests = counts(ON_DEMAND, "forecast:bytes=false");
    assertThat(forBytes.byteMissRatio()).isLessThan(forRequests.byteMissRatio() - 0.02);
    assertThat(forRequests.missRatio())
        .isLessThan(Math.min(forBytes.missRatio(), counts(ON_DEMAND, "gdsf").missRatio()) - 0.02);
  }

  /** Twice as many requests as make a cache busy. */
  @Test
  @Tag("long")
  void aBusyCacheKeepsItsLead() {
    Workload.Videos videos = new Workload.Videos(60, Distribution.parse("1500"), 0.7, List.of());
    Workload.Loops loops =
        new Workload.Loops(List.of(300.0), Distribution.parse("20"), Distribution.parse("2"));
    Trace trace =
        new Workload(14_400, 20, 1, 1, videos, null, List.of(1.0), null, loops, null)
            .trace(3, new Rules(1800, 2, 21_600, 1, 6, 30, 1.5e6, false));
    assertThat(trace.requests()).isGreaterThan(2 * Viewers.BUSY_REQUESTS);
    assertThat(trace.blocks().count() / 20).isGreaterThan(Viewers.BUSY_BLOCKS);
    assertThat(gapClosed(trace)).isGreaterThan(1.0 / 3);
  }
}
