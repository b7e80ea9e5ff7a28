package dev.playhead.session;

import dev.playhead.objects.Sighting;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Micros;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.List;

/**
 * Tells a live stream from a film by its own requests, since both may have one layout of URLs. A
 * stream's viewers all fetch a segment soon after it is made, and a film's whenever they come.
 */
final class Liveness {
  private static final long SOON_MICROS = 60 * Micros.PER_SECOND;
  private static final long LONG_AFTER_MICROS = 5 * SOON_MICROS;

  /** Fewer segments that several asked for show nothing. */
  private static final int LEAST_SHARED = 20;

  private Liveness() {}

  /** Where its own viewers are too few to tell, its layout's do. */
  static boolean isLive(List<Sighting> uses, boolean ofLiveLayout) {
    if (ofLiveLayout) {
      return !isOnDemand(uses);
    }
    int shared = 0;
    int together = 0;
    for (Sighting use : uses) {
      shared += use.requests() > 1 ? 1 : 0;
      together += use.requests() > 2 && use.lastMicros() - use.firstMicros() <= SOON_MICROS ? 1 : 0;
    }
    return together >= LEAST_SHARED
        && 2 * together > shared
        && uses.stream().noneMatch(use -> use.lastMicros() - use.firstMicros() > LONG_AFTER_MICROS);
  }

  /** Whether many segments are asked for again long after, at the same sizes. */
  static boolean isOnDemand(List<Sighting> uses) {
    Long2LongMap firstMicros = new Long2LongOpenHashMap();
    uses.forEach(use -> firstMicros.mergeLong(segment(use), use.firstMicros(), Math::min));
    LongSet again = new LongOpenHashSet();
    for (Sighting use : uses) {
      if (use.bytes() > 0 && use.lastMicros() - firstMicros.get(segment(use)) > LONG_AFTER_MICROS) {
        again.add(segment(use));
      }
    }
    return again.size() >= Math.max(LEAST_SHARED / 2, firstMicros.size() / 5);
  }

  private static long segment(Sighting use) {
    return Digests.mix(use.key(), use.bytes());
  }
}
