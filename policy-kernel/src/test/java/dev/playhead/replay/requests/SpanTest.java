package dev.playhead.replay.requests;

import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.trace.Period;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SpanTest {
  private static List<List<Object>> requests(List<Span> spans, Period period) {
    Trace trace = Traces.of(spans);
    return Traces.steps(trace).stream()
        .filter(step -> !step.isEnd() && period.contains(step.timeMicros()))
        .map(step -> List.<Object>of(step.timeMicros(), trace.blocks().position(step.block())))
        .toList();
  }

  @Test
  void aPlayThatIsCutMakesTheRequestsOfThePeriodAtTheSameTimes() {
    Random random = new Random(1);
    for (int seed = 0; seed < 20; seed++) {
      for (Span span : Traces.random(seed, false)) {
        long from = span.timing().startMicros() + 250_000L * (random.nextInt(60) - 10);
        Period period = new Period(from, from + 250_000L * (1 + random.nextInt(80)));
        assertThat(requests(span.within(period).stream().toList(), Period.ALWAYS))
            .isEqualTo(requests(List.of(span), period));
      }
    }
  }
}
