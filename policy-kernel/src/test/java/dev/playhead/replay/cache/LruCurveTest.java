package dev.playhead.replay.cache;

import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.requests.Span;
import dev.playhead.replay.requests.Trace;
import dev.playhead.replay.requests.Traces;
import dev.playhead.replay.requests.Track;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class LruCurveTest {
  @Property(seed = "1", tries = 30)
  void everyPointEqualsASimulationOfThatSize(@ForAll long seed, @ForAll boolean unequal) {
    // Long enough that the slots run out and are packed.
    Random random = new Random(seed);
    Trace trace =
        Traces.of(
            IntStream.range(0, 10_000)
                .map(i -> Math.min(random.nextInt(150), random.nextInt(150)))
                .mapToObj(
                    block ->
                        new Span(
                            Track.of("v"),
                            Span.Kind.PLAY,
                            1,
                            false,
                            block,
                            1,
                            unequal ? 1 + block % 7 : 3,
                            Span.Timing.at(0),
                            Span.NO_STOP))
                .toList());
    LruCurve curve = new LruCurve(trace);
    trace.replay(curve::count);
    curve.finish();
    for (int step = unequal ? 2 : 0; step <= curve.steps(); step += 1 + random.nextInt(10)) {
      assertThat(curve.misses(step))
          .isEqualTo(
              Simulation.run(
                      trace,
                      PolicySpec.parse("lru"),
                      Capacity.ofBytes(curve.sizeBytes(step)),
                      Traces.WHOLE)
                  .counts()
                  .misses());
    }
  }
}
