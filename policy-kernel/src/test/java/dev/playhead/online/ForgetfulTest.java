package dev.playhead.online;

import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.policy.Forgetful;
import dev.playhead.policy.registry.PolicySpec;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ForgetfulTest {
  private static final int BLOCKS = 300;

  private static final class Run {
    final Contents contents;
    final Forgetful policy;

    Run(String name) {
      Slots slots = new Slots(BLOCKS);
      IntStream.range(0, BLOCKS).forEach(block -> slots.take("" + block, 1 + block % 3));
      contents = new Contents(slots, 100);
      PolicySpec spec = PolicySpec.parse(name);
      policy = (Forgetful) spec.type().factory().create(contents, spec);
    }

    List<Boolean> hits(long seed) {
      Random random = new Random(seed);
      List<Boolean> hits = new ArrayList<>();
      for (int i = 0; i < 3000; i++) {
        int block = random.nextInt(1 + random.nextInt(BLOCKS));
        hits.add(contents.contains(block));
        if (contents.contains(block)) {
          policy.onHit(block);
          continue;
        }
        policy.onMiss(block);
        while (contents.used() + contents.weight(block) > contents.capacity()) {
          contents.drop(policy.evict(block));
        }
        contents.insert(block);
        policy.onInsert(block);
      }
      return hits;
    }
  }

  /** These policies learn nothing but what they keep about blocks. */
  @ParameterizedTest
  @ValueSource(
      strings = {"lru", "mru", "fifo", "clock", "sieve", "lfu", "s3fifo", "lirs", "s4lru", "2q"})
  void aPolicyThatHasForgottenEveryBlockIsAsNew(String name) {
    Run used = new Run(name);
    used.hits(1);
    int[] known =
        IntStream.range(0, BLOCKS)
            .filter(block -> used.contents.contains(block) || used.policy.remembers(block))
            .toArray();
    IntStream.of(known).filter(used.contents::contains).forEach(used.contents::drop);
    used.policy.forget(new IntOpenHashSet(known));

    assertThat(IntStream.range(0, BLOCKS)).noneMatch(used.policy::remembers);
    assertThat(used.hits(2)).isEqualTo(new Run(name).hits(2));
  }

  @Test
  void sievesHandStartsOverWhenAllBeforeItIsRemoved() {
    OnlineCache cache = new OnlineCache("sieve", 3, 10);
    // The hand passes a, evicts b, and stands at c.
    List.of("a", "b", "c", "a", "d").forEach(key -> cache.request(Access.of(key, 1, 0)));
    List.of("c", "d").forEach(cache::remove);
    List.of("e", "f").forEach(key -> cache.request(Access.of(key, 1, 0)));

    assertThat(cache.request(Access.of("g", 1, 0)).evicted()).containsExactly("a");
  }
}
