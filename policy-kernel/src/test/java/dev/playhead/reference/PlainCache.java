package dev.playhead.reference;

import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.policy.Blocks;
import dev.playhead.replay.requests.Trace;
import dev.playhead.replay.requests.Traces;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * A slow, plain cache. Each reference says only what it does on a hit, to make room, and on
 * insertion.
 */
abstract class PlainCache {
  final Set<Integer> cached = new LinkedHashSet<>();
  Blocks blocks;
  long capacity;
  List<Integer> future;
  int now = -1;

  abstract int victim(int incoming);

  void before(Traces.Step step) {}

  void end(int stream) {}

  void hit(int block) {}

  void miss(int block) {}

  void insert(int block) {}

  long weight(Collection<Integer> some) {
    return some.stream().mapToLong(blocks::bytes).sum();
  }

  static void touch(Collection<Integer> list, int block) {
    list.remove(block);
    list.add(block);
  }

  static int first(Collection<Integer> list) {
    return list.iterator().next();
  }

  static int pop(Collection<Integer> list) {
    int block = first(list);
    list.remove(block);
    return block;
  }

  final List<Boolean> hits(Trace trace, long bytes) {
    blocks = trace.blocks();
    capacity = bytes;
    future = Arrays.stream(Traces.blocks(trace)).boxed().toList();
    List<Boolean> hits = new ArrayList<>();
    for (Traces.Step step : Traces.steps(trace)) {
      if (step.isEnd()) {
        end(step.stream());
      } else {
        now++;
        before(step);
        hits.add(serve(step.block()));
        assertThat(weight(cached)).isLessThanOrEqualTo(capacity);
      }
    }
    return hits;
  }

  private boolean serve(int block) {
    if (cached.contains(block)) {
      hit(block);
      return true;
    }
    miss(block);
    if (blocks.bytes(block) > capacity) {
      return false;
    }
    while (weight(cached) + blocks.bytes(block) > capacity) {
      int victim = victim(block);
      if (victim == block) {
        return false;
      }
      cached.remove(victim);
    }
    cached.add(block);
    insert(block);
    return false;
  }
}
