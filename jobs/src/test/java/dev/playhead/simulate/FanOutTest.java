package dev.playhead.simulate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.CacheSize;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FanOutTest {
  /** In any other order, an executor that holds one trace decodes it anew for every task. */
  @Test
  void aPartitionsTasksRunTogetherAndTheLongestFirst() {
    List<SimulationSpec> specs =
        SimulationSpec.grid(
            Stream.of("lru", "lef", "forecast").map(PolicySpec::parse).toList(),
            List.of(CacheSize.parse("1%")));

    assertThat(FanOut.inOrder(specs, 2))
        .extracting(cell -> cell.spec().policy().name() + " " + cell.partition())
        .containsExactly("forecast 0", "lef 0", "lru 0", "forecast 1", "lef 1", "lru 1");
  }
}
