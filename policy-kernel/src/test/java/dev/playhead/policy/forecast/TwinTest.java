package dev.playhead.policy.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.playhead.replay.requests.SegmentLogs;
import dev.playhead.replay.requests.Trace;
import dev.playhead.replay.requests.Traces;
import dev.playhead.workload.adaptive.SmallAudiences;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class TwinTest {
  @Test
  void everyValueIsThePlainOne() {
    for (int seed = 0; seed < 12; seed++) {
      Trace trace =
          Traces.of(
              seed == 0
                  ? SmallAudiences.of(1, 0.3, 0, 1)
                  : seed % 2 == 0 ? SegmentLogs.adaptive(seed, false) : Traces.random(seed, false));
      PlainForecast plain = new PlainForecast(trace.blocks());
      BlockValues values =
          new BlockValues(plain.viewers, new BlockValues.Signals(true, true, true, true));
      Random random = new Random(seed);
      List<Integer> seen = new ArrayList<>();
      for (Traces.Step step : Traces.steps(trace)) {
        plain.see(step);
        if (!step.isEnd()) {
          seen.add(step.block());
          int block = seen.get(random.nextInt(seen.size()));
          PlainForecast.Place place = plain.place(block);
          assertThat((double) values.value(place.page(), place.spot()))
              .as("seed %d, request %d", seed, seen.size())
              .isCloseTo(plain.value(block), withinPercentage(1));
        }
      }
    }
  }

  @Test
  @Tag("long")
  void renewingFewValuesCostsLittleAgainstRenewingAll() {
    Trace trace = Traces.of(SmallAudiences.of(2, 0.4, 0, 0));
    assertThat(Traces.misses(trace, "forecast:bytes=false", 100))
        .isCloseTo(new PlainForecast(trace.blocks()).misses(trace, 100), withinPercentage(1.5));
  }
}
