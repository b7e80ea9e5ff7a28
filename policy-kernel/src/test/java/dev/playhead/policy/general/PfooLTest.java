package dev.playhead.policy.general;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.cache.Counts;
import dev.playhead.replay.cache.Simulation;
import dev.playhead.replay.requests.Trace;
import dev.playhead.replay.requests.Traces;
import dev.playhead.trace.Digests;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PfooLTest {
  private record Reuse(long bytes, int gap) {}

  private static Counts counts(Trace trace, String policy, long bytes) {
    return Simulation.run(trace, PolicySpec.parse(policy), Capacity.ofBytes(bytes), Traces.WHOLE)
        .counts();
  }

  /** What the cheapest reuses save, by sorting them all. */
  private static long plainSavings(Trace trace, long capacity, boolean byBytes) {
    int[] requests = Traces.blocks(trace);
    Map<Integer, Integer> last = new HashMap<>();
    List<Reuse> reuses = new ArrayList<>();
    for (int i = 0; i < requests.length; i++) {
      Integer before = last.put(requests[i], i);
      if (before != null && trace.blocks().bytes(requests[i]) <= capacity) {
        reuses.add(new Reuse(trace.blocks().bytes(requests[i]), i - before));
      }
    }
    reuses.sort(Comparator.comparingLong(reuse -> reuse.gap * (byBytes ? 1 : reuse.bytes)));
    long budget = capacity * requests.length;
    long saved = 0;
    for (Reuse reuse : reuses) {
      saved += budget <= 0 ? 0 : byBytes ? reuse.bytes : 1;
      budget -= reuse.bytes * reuse.gap;
    }
    return saved;
  }

  @Test
  void buysTheCheapestHitsUntilTheBudgetIsSpent() {
    // Every hit costs 3 of a budget of 9. One block of room really gets only two.
    Trace trace = Traces.ofBlocks(0, 1, 2, 0, 1, 2, 0, 1, 2);
    assertThat(Traces.misses(trace, "pfoo-l", 1)).isEqualTo(6);
    assertThat(Traces.misses(trace, "belady:bypass=true", 1)).isEqualTo(7);
    assertThat(Traces.misses(trace, "pfoo-l", 0)).isEqualTo(9);
    assertThat(Traces.misses(trace, "pfoo-l", 1L << 60)).isEqualTo(3);
  }

  @Test
  void agreesWithASortAndBoundsEveryPolicy() {
    for (int seed = 0; seed < 20; seed++) {
      Trace trace = Traces.of(Traces.random(Digests.mix(seed), true));
      long size = 3 + 2L * seed;
      long misses = counts(trace, "pfoo-l:bytes=false", size).misses();
      Counts byBytes = counts(trace, "pfoo-l", size);
      assertThat(trace.requests() - misses).isEqualTo(plainSavings(trace, size, false));
      // Of equally cheap hits either may come last, and blocks have up to 12 bytes.
      assertThat(byBytes.bytes() - byBytes.missedBytes())
          .isCloseTo(plainSavings(trace, size, true), within(11L));
      for (String policy :
          List.of("lru", "gdsf", "forecast", "forecast:bytes=false", "belady:bypass=true")) {
        assertThat(counts(trace, policy, size).misses()).isGreaterThanOrEqualTo(misses);
        assertThat(counts(trace, policy, size).missedBytes())
            .isGreaterThanOrEqualTo(byBytes.missedBytes());
      }
    }
  }
}
