package dev.playhead.policy.stock;

import dev.playhead.flat.Queues;
import dev.playhead.policy.Arguments;
import dev.playhead.policy.Parameter;
import dev.playhead.trace.Micros;

/**
 * Varnish's malloc storage: an LRU list on which an object moves at most once in an interval. An
 * object goes when its lifetime and grace are over. Within the grace it is served at once, and
 * fetched anew in the background.
 */
final class Varnish extends Server {
  private static final Parameter TTL =
      Parameter.duration("ttl", "2m", "1ms", "the origin's lifetime, or else default_ttl");
  private static final Parameter GRACE = Parameter.duration("grace", "10s", "0s", "default_grace");
  private static final Parameter REVALIDATE =
      Parameter.flag("revalidate", true, "the origin answers conditional requests");
  private static final Parameter LRU_INTERVAL =
      Parameter.duration("lru-interval", "2s", "0s", "the least time between an object's moves");
  private static final Parameter NUKE_LIMIT =
      Parameter.integer("nuke-limit", 50, 0, 1_000_000_000, "the most evictions for one fetch");
  private static final Parameter SHORTLIVED =
      Parameter.duration("shortlived", "10s", "0s", "what lives less goes to unlimited storage");
  private static final Parameter OVERHEAD =
      Parameter.bytes("overhead", "500B", "0B", "an object's headers within the storage");
  static final ServerType TYPE =
      ServerType.of(
          "varnish",
          "Varnish: LRU with a lifetime and a grace.",
          "Varnish 7.1",
          Varnish::new,
          settings -> Ranges.WHOLE_FILES,
          AccessCheck.EVERY_REQUEST,
          TTL,
          GRACE,
          REVALIDATE,
          LRU_INTERVAL,
          NUKE_LIMIT,
          SHORTLIVED,
          LATENCY,
          OVERHEAD);

  private final long lifeMicros;
  private final long intervalMicros;
  private final int nukeLimit;
  private final long overhead;
  private final long room;
  private final Queues.Queue recency;
  private final Queues.Queue byAge;
  private final long[] movedMicros;
  private long used;

  private Varnish(long[] sizes, long capacity, double share, Arguments settings) {
    super(
        sizes,
        capacity,
        new Freshness(settings.number(TTL), settings.flag(REVALIDATE), settings, true));
    lifeMicros = Micros.of(settings.number(TTL)) + Micros.of(settings.number(GRACE));
    intervalMicros = Micros.of(settings.number(LRU_INTERVAL));
    nukeLimit = settings.integer(NUKE_LIMIT);
    overhead = (long) settings.number(OVERHEAD);
    room = lifeMicros < Micros.of(settings.number(SHORTLIVED)) ? Long.MAX_VALUE : capacity;
    recency = new Queues.Queue(new Queues(sizes.length));
    byAge = new Queues.Queue(new Queues(sizes.length));
    movedMicros = new long[sizes.length];
  }

  @Override
  void maintain(long nowMicros, int object) {
    while (byAge.oldest() != Queues.NONE && isOver(nowMicros, byAge.oldest())) {
      remove(byAge.oldest(), MissCause.EXPIRED);
    }
    // A renewal takes no latency, so it can be over before a fetch that began earlier.
    if (isStored(object) && isOver(nowMicros, object)) {
      remove(object, MissCause.EXPIRED);
    }
  }

  @Override
  boolean store(long nowMicros, int object) {
    long weight = bytes(object) + overhead;
    for (int nuked = 0; used + weight > room; nuked++) {
      if (nuked == nukeLimit || used == 0) {
        return false;
      }
      remove(recency.oldest(), MissCause.EVICTED);
    }
    enter(nowMicros, object);
    return true;
  }

  @Override
  void touch(long nowMicros, int object) {
    if (nowMicros - movedMicros[object] >= intervalMicros) {
      recency.remove(object);
      recency.add(object);
      movedMicros[object] = nowMicros;
    }
  }

  @Override
  Answer renew(long nowMicros, int object, boolean revalidates) {
    leave(object);
    enter(nowMicros, object);
    return revalidates ? Answer.RENEWED : Answer.REFRESHED;
  }

  private boolean isOver(long nowMicros, int object) {
    return nowMicros - fetchedMicros(object) >= lifeMicros;
  }

  private void enter(long nowMicros, int object) {
    used += bytes(object) + overhead;
    recency.add(object);
    byAge.add(object);
    movedMicros[object] = nowMicros;
  }

  private void leave(int object) {
    used -= bytes(object) + overhead;
    recency.remove(object);
    byAge.remove(object);
  }

  private void remove(int object, MissCause why) {
    leave(object);
    forget(object, why);
  }
}
