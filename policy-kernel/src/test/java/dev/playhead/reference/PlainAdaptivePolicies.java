package dev.playhead.reference;

import dev.playhead.policy.general.FrequencySketch;
import dev.playhead.replay.requests.Traces;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** The general policies with several queues, on plain sets. */
final class PlainAdaptivePolicies {
  private PlainAdaptivePolicies() {}

  static final class PlainArc extends PlainCache {
    private final Set<Integer> t1 = new LinkedHashSet<>();
    private final Set<Integer> t2 = new LinkedHashSet<>();
    private final Set<Integer> b1 = new LinkedHashSet<>();
    private final Set<Integer> b2 = new LinkedHashSet<>();
    private double p;
    private boolean inB1;
    private boolean inB2;

    @Override
    void hit(int block) {
      t1.remove(block);
      touch(t2, block);
    }

    @Override
    void miss(int block) {
      long size = blocks.bytes(block);
      inB1 = b1.contains(block);
      inB2 = b2.contains(block);
      if (inB1) {
        p = Math.min((double) capacity, p + size * Math.max(1, (double) weight(b2) / weight(b1)));
      } else if (inB2) {
        p = Math.max(0, p - size * Math.max(1, (double) weight(b1) / weight(b2)));
      } else if (size <= capacity) {
        while (!b1.isEmpty() && weight(t1) + weight(b1) + size > capacity) {
          pop(b1);
        }
        while (!b2.isEmpty() && weight(cached) + weight(b1) + weight(b2) + size > 2 * capacity) {
          pop(b2);
        }
      }
      b1.remove(block);
      b2.remove(block);
    }

    @Override
    int victim(int incoming) {
      if (!inB1 && !inB2 && weight(t1) + blocks.bytes(incoming) > capacity) {
        return pop(t1);
      }
      boolean recent =
          t2.isEmpty() || (!t1.isEmpty() && (weight(t1) > p || (inB2 && weight(t1) == p)));
      (recent ? b1 : b2).add(first(recent ? t1 : t2));
      return pop(recent ? t1 : t2);
    }

    @Override
    void insert(int block) {
      (inB1 || inB2 ? t2 : t1).add(block);
    }
  }

  static final class PlainS3Fifo extends PlainCache {
    private final Set<Integer> small = new LinkedHashSet<>();
    private final Set<Integer> main = new LinkedHashSet<>();
    private final Set<Integer> ghost = new LinkedHashSet<>();
    private final Map<Integer, Integer> counts = new HashMap<>();
    private boolean wasGhost;

    @Override
    void hit(int block) {
      counts.put(block, Math.min(3, counts.get(block) + 1));
    }

    @Override
    void miss(int block) {
      wasGhost = ghost.remove(block);
    }

    @Override
    int victim(int incoming) {
      boolean fromSmall = weight(main) <= capacity - capacity / 10;
      while (fromSmall && !small.isEmpty()) {
        int block = pop(small);
        if (counts.put(block, 0) < 2) {
          ghost.add(block);
          while (weight(ghost) > capacity * 9 / 10) {
            pop(ghost);
          }
          return block;
        }
        main.add(block);
      }
      while (counts.merge(first(main), -1, Integer::sum) >= 0) {
        touch(main, first(main));
      }
      return pop(main);
    }

    @Override
    void insert(int block) {
      counts.put(block, 0);
      (wasGhost ? main : small).add(block);
    }
  }

  static final class PlainLirs extends PlainCache {
    private final Set<Integer> stack = new LinkedHashSet<>();
    private final Set<Integer> hot = new HashSet<>();
    private final Set<Integer> queue = new LinkedHashSet<>();
    private final Set<Integer> ghosts = new LinkedHashSet<>();

    @Override
    void hit(int block) {
      access(block, stack.contains(block));
    }

    @Override
    int victim(int incoming) {
      if (queue.isEmpty()) {
        demote();
      }
      int victim = pop(queue);
      if (stack.contains(victim)) {
        ghosts.add(victim);
      }
      while (weight(ghosts) > capacity) {
        stack.remove(pop(ghosts));
      }
      return victim;
    }

    @Override
    void insert(int block) {
      access(block, ghosts.remove(block) || weight(hot) + blocks.bytes(block) <= limit());
    }

    private void access(int block, boolean isHot) {
      queue.remove(block);
      touch(stack, block);
      (isHot ? hot : queue).add(block);
      prune();
      while (weight(hot) > limit()) {
        demote();
      }
    }

    private void demote() {
      hot.remove(first(stack));
      queue.add(pop(stack));
      prune();
    }

    private void prune() {
      while (!stack.isEmpty() && !hot.contains(first(stack))) {
        ghosts.remove(pop(stack));
      }
    }

    private long limit() {
      return capacity - Math.max(1, capacity / 100);
    }
  }

  static final class PlainTinyLfu extends PlainCache {
    private final Set<Integer> window = new LinkedHashSet<>();
    private final Set<Integer> probation = new LinkedHashSet<>();
    private final Set<Integer> guarded = new LinkedHashSet<>();
    private final FrequencySketch sketch = new FrequencySketch();
    private long sampled;

    @Override
    void before(Traces.Step step) {
      sketch.increment(key(step.block()));
      sampled += blocks.bytes(step.block());
      if (sampled >= 10 * capacity) {
        sampled = 0;
        sketch.halve();
      }
    }

    @Override
    void hit(int block) {
      probation.remove(block);
      touch(window.contains(block) ? window : guarded, block);
      while (weight(guarded) > (long) (0.8 * (capacity - windowSize()))) {
        probation.add(pop(guarded));
      }
    }

    @Override
    int victim(int incoming) {
      drain(incoming);
      Set<Integer> main = probation.isEmpty() ? guarded : probation;
      boolean candidateLoses =
          main.isEmpty()
              || (overflows(incoming)
                  && sketch.estimate(key(first(window))) <= sketch.estimate(key(first(main))));
      return pop(candidateLoses ? window : main);
    }

    @Override
    void insert(int block) {
      drain(block);
      window.add(block);
      sketch.fit(cached.size());
    }

    private long key(int block) {
      return blocks.digest(block);
    }

    private void drain(int incoming) {
      while (overflows(incoming)
          && weight(probation) + weight(guarded) + blocks.bytes(first(window))
              <= capacity - windowSize()) {
        probation.add(pop(window));
      }
    }

    private boolean overflows(int incoming) {
      return !window.isEmpty() && weight(window) + blocks.bytes(incoming) > windowSize();
    }

    private long windowSize() {
      return Math.max(1, capacity / 100);
    }
  }
}
