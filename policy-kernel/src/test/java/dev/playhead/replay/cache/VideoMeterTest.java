package dev.playhead.replay.cache;

import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.requests.Trace;
import dev.playhead.replay.requests.Traces;
import dev.playhead.trace.Micros;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class VideoMeterTest {
  @Property(seed = "1", tries = 30)
  void equalsACountOfEachRequestThoughStreamsAreReused(@ForAll long seed, @ForAll boolean unequal) {
    Trace trace = Traces.of(Traces.crowd(seed, unequal));
    Capacity size = Capacity.ofBlocks(20);
    Set<String> wanted = Set.of("v0", "v1", "v3");
    long from = Micros.of(10);
    Map<String, Counts> expected = new HashMap<>();
    Iterator<Boolean> hits = Traces.hits(trace, "lru", size).iterator();
    for (Traces.Step step : Traces.steps(trace)) {
      if (step.isEnd()) {
        continue;
      }
      long missed = hits.next() ? 0 : 1;
      long bytes = trace.blocks().bytes(step.block());
      String video = trace.tracks().get(trace.blocks().rendition(step.block())).video();
      if (step.timeMicros() >= from && wanted.contains(video)) {
        expected.merge(video, new Counts(1, missed, bytes, missed * bytes, 0, 0), Counts::plus);
      }
    }
    Measures measures = new Measures(from, Long.MAX_VALUE, Long.MAX_VALUE, Micros.of(10), wanted);
    assertThat(Simulation.run(trace, PolicySpec.parse("lru"), size, measures).videos())
        .isNotEmpty()
        .isEqualTo(expected);
  }
}
