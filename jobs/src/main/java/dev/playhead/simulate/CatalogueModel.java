package dev.playhead.simulate;

import dev.playhead.replay.cache.Capacity;
import dev.playhead.trace.CatalogueEntry;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Two ideal caches that need only the catalogue. They are too crude to predict a miss ratio, but
 * tell well by how much a sample of videos distorts one.
 */
final class CatalogueModel implements Serializable {
  private static final long serialVersionUID = 1;

  private final List<Group> groups;

  /** Most policies lie between the two. */
  enum Cache {
    /** LRU, which keeps each block for the same time after a request (Che, Tung and Wang, 2002). */
    RECENT,
    /** It keeps the most requested blocks, and no others. */
    POPULAR
  }

  /**
   * Videos whose blocks are each requested about {@code heat} times. The traffic weighs their miss
   * ratio.
   */
  record Group(double heat, double blocks, double bytes, double requests, double traffic)
      implements Serializable {
    static Group of(CatalogueEntry video) {
      return new Group(
          Math.max(1, (double) video.requests() / video.blocks()),
          (double) video.blocks(),
          (double) video.bytes(),
          (double) video.requests(),
          (double) video.bytes() / video.blocks() * video.requests());
    }

    Group plus(Group other) {
      double all = blocks + other.blocks;
      return new Group(
          (heat * blocks + other.heat * other.blocks) / all,
          all,
          bytes + other.bytes,
          requests + other.requests,
          traffic + other.traffic);
    }

    double room(Capacity capacity) {
      return capacity.inBytes() ? bytes : blocks;
    }
  }

  CatalogueModel(List<Group> groups) {
    this.groups = groups;
  }

  /** Videos within 2% of each other's heat are taken together, so that the model stays small. */
  static CatalogueModel of(List<CatalogueEntry> videos) {
    return new CatalogueModel(
        List.copyOf(
            videos.stream()
                .map(Group::of)
                .collect(
                    Collectors.toMap(
                        group -> Math.round(50 * StrictMath.log(group.heat())),
                        group -> group,
                        Group::plus,
                        TreeMap::new))
                .values()));
  }

  double missRatio(Cache cache, Capacity capacity, ToDoubleFunction<Group> weight) {
    double[] ratios = missRatios(cache, capacity);
    return IntStream.range(0, ratios.length)
            .mapToDouble(i -> ratios[i] * weight.applyAsDouble(groups.get(i)))
            .sum()
        / groups.stream().mapToDouble(weight).sum();
  }

  /** Of each group. A block's first request misses, and the others unless it is held. */
  double[] missRatios(Cache cache, Capacity capacity) {
    double[] held = cache == Cache.RECENT ? recent(capacity) : popular(capacity);
    return IntStream.range(0, held.length)
        .mapToDouble(i -> 1 - held[i] * (1 - 1 / groups.get(i).heat()))
        .toArray();
  }

  /** Bisects for the share of the log's span for which a request keeps its block. */
  private double[] recent(Capacity capacity) {
    double low = 0;
    double high = 1;
    for (int step = 0; step < 40; step++) {
      double middle = (low + high) / 2;
      if (groups.stream().mapToDouble(group -> group.room(capacity) * held(group, middle)).sum()
          > capacity.amount()) {
        high = middle;
      } else {
        low = middle;
      }
    }
    double time = low;
    return groups.stream().mapToDouble(group -> held(group, time)).toArray();
  }

  private static double held(Group group, double time) {
    return 1 - StrictMath.pow(1 - time, group.heat());
  }

  private double[] popular(Capacity capacity) {
    double[] held = new double[groups.size()];
    double left = (double) capacity.amount();
    for (int i :
        IntStream.range(0, held.length)
            .boxed()
            .sorted(Comparator.comparingDouble(place -> -groups.get(place).heat()))
            .toList()) {
      double room = groups.get(i).room(capacity);
      held[i] = left >= room ? 1 : left / room;
      left = Math.max(0, left - room);
    }
    return held;
  }
}
