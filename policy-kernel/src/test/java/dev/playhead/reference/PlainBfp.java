package dev.playhead.reference;

import dev.playhead.replay.requests.Traces;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * BFP with 10 pages, a period of 20 s and a half-life of 20 s, looking at all blocks each period.
 */
final class PlainBfp extends PlainStreams {
  private final boolean variable;
  private final Set<Integer> seen = new HashSet<>();
  private final Set<Integer> free = new LinkedHashSet<>();
  private final Map<Integer, Double> heat = new HashMap<>();
  private final Map<Integer, Double> cachedShare = new HashMap<>();
  private final Map<Integer, Set<Integer>> read = new HashMap<>();
  private long period;

  PlainBfp(boolean variable) {
    this.variable = variable;
  }

  @Override
  void before(Traces.Step step) {
    long passed = periods(step, 20) - period;
    if (passed > 0) {
      period += passed;
      heat.replaceAll((video, value) -> value * Math.pow(0.5, (double) passed));
      heat.values().removeIf(value -> value < 1.0 / 1024);
      share();
      cached.stream()
          .sorted(Comparator.comparingInt(blocks::video).thenComparingInt(block -> -block))
          .forEach(this::insert);
    }
    if (read.computeIfAbsent(step.stream(), stream -> new HashSet<>())
        .add(blocks.rendition(step.block()))) {
      heat.merge(blocks.rendition(step.block()), 1.0, Double::sum);
    }
    move(step);
    seen.add(step.block());
  }

  @Override
  void end(int stream) {
    viewers.remove(stream);
    read.remove(stream);
  }

  @Override
  void insert(int block) {
    int cachedPages =
        (int)
            (10
                    * cachedShare.getOrDefault(
                        blocks.rendition(block), variable ? 0 : cachedShare.getOrDefault(-1, 1.0))
                + 1e-9);
    if (blocks.position(block) % 10 >= 10 - cachedPages) {
      free.remove(block);
    } else {
      free.add(block);
    }
  }

  @Override
  int victim(int incoming) {
    return free.isEmpty() ? incoming : pop(free);
  }

  private void share() {
    cachedShare.clear();
    cachedShare.put(-1, (double) capacity / weight(seen));
    double memory = (double) capacity;
    Map<Integer, Double> left = new TreeMap<>(variable ? heat : Map.of());
    while (!left.isEmpty()) {
      int video = Collections.max(left.keySet(), Comparator.comparing(left::get));
      double size =
          (double) weight(seen.stream().filter(block -> blocks.rendition(block) == video).toList());
      double taken =
          Math.min(
              size,
              memory * left.get(video) / left.values().stream().mapToDouble(value -> value).sum());
      cachedShare.put(video, taken / size);
      memory -= taken;
      left.remove(video);
    }
  }
}
