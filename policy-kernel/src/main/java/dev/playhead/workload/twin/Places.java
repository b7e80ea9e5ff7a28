package dev.playhead.workload.twin;

import dev.playhead.flat.Weights;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Where in a video sessions start, or far jumps land. A place that only one or two went to is those
 * viewers' own, and is spread over its surroundings.
 */
final class Places implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int SHARED = 3;

  private final List<Plateau> places = new ArrayList<>();
  private final Weights weights;

  /** The keys are below {@code size}. */
  Places(KeyCounts counts, int size) {
    KeyCounts rare = new KeyCounts();
    for (int place : counts.keys()) {
      if (place == 0 || counts.count(place) >= SHARED) {
        places.add(new Plateau(place, place + 1, counts.count(place)));
      } else {
        rare.add(place, counts.count(place));
      }
    }
    places.addAll(Plateau.of(rare, size, place -> place));
    weights = new Weights(places.stream().mapToDouble(place -> (double) place.count()).toArray());
  }

  int pick(SplittableRandom random) {
    Plateau range = places.get(weights.pick(random.nextDouble()));
    return random.nextInt(range.from(), range.until());
  }
}
