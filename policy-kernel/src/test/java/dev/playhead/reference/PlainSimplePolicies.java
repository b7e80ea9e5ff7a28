package dev.playhead.reference;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The policies that one list and a scan can express. */
final class PlainSimplePolicies {
  private PlainSimplePolicies() {}

  static class PlainFifo extends PlainCache {
    @Override
    int victim(int incoming) {
      return first(cached);
    }
  }

  static class PlainLru extends PlainFifo {
    @Override
    void hit(int block) {
      touch(cached, block);
    }
  }

  static final class PlainMru extends PlainLru {
    @Override
    int victim(int incoming) {
      return List.copyOf(cached).get(cached.size() - 1);
    }
  }

  static final class PlainLfu extends PlainLru {
    private final Map<Integer, Integer> counts = new HashMap<>();

    @Override
    void hit(int block) {
      super.hit(block);
      counts.merge(block, 1, Integer::sum);
    }

    @Override
    void insert(int block) {
      counts.put(block, 0);
    }

    @Override
    int victim(int incoming) {
      return Collections.min(cached, Comparator.comparing(counts::get));
    }
  }

  static class PlainClock extends PlainCache {
    final Set<Integer> marked = new HashSet<>();

    @Override
    void hit(int block) {
      marked.add(block);
    }

    @Override
    int victim(int incoming) {
      while (marked.remove(first(cached))) {
        touch(cached, first(cached));
      }
      return first(cached);
    }
  }

  static final class PlainSieve extends PlainClock {
    private int hand;

    @Override
    int victim(int incoming) {
      List<Integer> order = List.copyOf(cached);
      while (marked.remove(order.get(hand))) {
        hand = (hand + 1) % order.size();
      }
      int victim = order.get(hand);
      hand = hand == order.size() - 1 ? 0 : hand;
      return victim;
    }
  }

  static final class PlainBelady extends PlainCache {
    private final boolean bypass;

    PlainBelady(boolean bypass) {
      this.bypass = bypass;
    }

    @Override
    int victim(int incoming) {
      Set<Integer> candidates = new HashSet<>(cached);
      if (bypass) {
        candidates.add(incoming);
      }
      for (int i = now + 1; i < future.size() && candidates.size() > 1; i++) {
        candidates.remove(future.get(i));
      }
      return candidates.contains(incoming) ? incoming : first(candidates);
    }
  }
}
