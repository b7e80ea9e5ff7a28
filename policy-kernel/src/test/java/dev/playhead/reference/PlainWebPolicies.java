package dev.playhead.reference;

import dev.playhead.replay.requests.Traces;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The policies of web and database caches, on plain collections. */
final class PlainWebPolicies {
  private PlainWebPolicies() {}

  static final class PlainGreedyDual extends PlainSimplePolicies.PlainLru {
    private final Map<Integer, Integer> counts = new HashMap<>();
    private final Map<Integer, Double> priorities = new HashMap<>();
    private final boolean bySize;
    private double age;

    PlainGreedyDual(boolean bySize) {
      this.bySize = bySize;
    }

    @Override
    void hit(int block) {
      super.hit(block);
      count(block);
    }

    @Override
    void miss(int block) {
      counts.remove(block);
      count(block);
    }

    private void count(int block) {
      double count = counts.merge(block, 1, Integer::sum);
      priorities.put(block, age + (bySize ? count / blocks.bytes(block) : count));
    }

    @Override
    void insert(int block) {
      if (!bySize) {
        miss(block);
      }
    }

    @Override
    int victim(int incoming) {
      int victim = Collections.min(cached, Comparator.comparing(priorities::get));
      victim = bySize && priorities.get(incoming) < priorities.get(victim) ? incoming : victim;
      age = priorities.get(victim);
      return victim;
    }
  }

  /** It keeps the time of every request, and adds their weights up anew for each victim. */
  static final class PlainLrfu extends PlainSimplePolicies.PlainLru {
    private final Map<Integer, List<Double>> requests = new HashMap<>();
    private final double halfLifeSeconds;
    private final double turnovers;

    private double halfLives;
    private long missed;

    PlainLrfu(double halfLifeSeconds, double turnovers) {
      this.halfLifeSeconds = halfLifeSeconds;
      this.turnovers = turnovers;
    }

    @Override
    void before(Traces.Step step) {
      halfLives =
          halfLifeSeconds > 0
              ? step.timeMicros() / 1e6 / halfLifeSeconds
              : missed / turnovers / capacity;
      requests.computeIfAbsent(step.block(), unused -> new ArrayList<>()).add(halfLives);
    }

    @Override
    void miss(int block) {
      missed += blocks.bytes(block);
    }

    @Override
    int victim(int incoming) {
      return Collections.min(cached, Comparator.comparingDouble(this::sum));
    }

    private double sum(int block) {
      return requests.get(block).stream().mapToDouble(then -> Math.pow(2, then - halfLives)).sum();
    }
  }

  static final class PlainS4Lru extends PlainCache {
    private final List<Set<Integer>> levels =
        Stream.<Set<Integer>>generate(LinkedHashSet::new).limit(4).toList();

    @Override
    void hit(int block) {
      int from = IntStream.range(0, 4).filter(i -> levels.get(i).contains(block)).sum();
      levels.get(from).remove(block);
      levels.get(Math.min(3, from + 1)).add(block);
      for (int i = 3; i > 0; i--) {
        while (weight(levels.get(i)) > capacity / 4) {
          levels.get(i - 1).add(pop(levels.get(i)));
        }
      }
    }

    @Override
    void insert(int block) {
      levels.stream()
          .filter(level -> weight(level) + blocks.bytes(block) <= capacity / 4)
          .findFirst()
          .orElse(levels.get(0))
          .add(block);
    }

    @Override
    int victim(int incoming) {
      return pop(levels.stream().filter(level -> !level.isEmpty()).findFirst().orElseThrow());
    }
  }

  static final class PlainTwoQueues extends PlainCache {
    private final Set<Integer> in = new LinkedHashSet<>();
    private final Set<Integer> out = new LinkedHashSet<>();
    private final Set<Integer> main = new LinkedHashSet<>();
    private boolean returned;

    @Override
    void hit(int block) {
      if (main.contains(block)) {
        touch(main, block);
      }
    }

    @Override
    void miss(int block) {
      returned = out.remove(block);
    }

    @Override
    void insert(int block) {
      (returned ? main : in).add(block);
    }

    @Override
    int victim(int incoming) {
      if (weight(in) > capacity / 4 || main.isEmpty()) {
        int victim = pop(in);
        out.add(victim);
        while (weight(out) > capacity / 2) {
          pop(out);
        }
        return victim;
      }
      return pop(main);
    }
  }
}
