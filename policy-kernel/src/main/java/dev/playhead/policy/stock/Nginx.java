package dev.playhead.policy.stock;

import dev.playhead.flat.Queues;
import dev.playhead.policy.Arguments;
import dev.playhead.policy.Parameter;
import dev.playhead.trace.Micros;

/**
 * nginx's proxy cache: one LRU list of keys, of which those with enough uses have a file. Nothing
 * is removed to make room for a file. A manager wakes every few seconds, removes what has been
 * idle, and trims to the size.
 */
final class Nginx extends Server {
  private static final Parameter INACTIVE =
      Parameter.duration("inactive", "10m", "1s", "what is idle for this long is removed");
  private static final Parameter TTL =
      Parameter.duration("ttl", "365d", "1s", "the origin's lifetime, or else proxy_cache_valid");
  private static final Parameter REVALIDATE =
      Parameter.flag("revalidate", false, "proxy_cache_revalidate");
  private static final Parameter MIN_USES =
      Parameter.integer("min-uses", 1, 1, 100, "proxy_cache_min_uses");
  private static final Parameter KEYS_ZONE =
      Parameter.bytes("keys-zone", "10MiB", "32KiB", "a MiB holds 8,000 keys");
  private static final Parameter SLICE =
      Parameter.bytes("slice", "0B", "0B", "0 fetches the whole file for a range");
  private static final Parameter LOCK = Parameter.flag("lock", false, "proxy_cache_lock");
  private static final Parameter ORIGIN_RATE =
      Parameter.bytes("origin-rate", "0B", "0B", "bytes a second of one fetch, or 0 for at once");
  private static final Parameter MANAGER_FILES =
      Parameter.integer("manager-files", 100, 1, 1_000_000, "removals between pauses of 50 ms");
  private static final Parameter OVERHEAD =
      Parameter.bytes("overhead", "600B", "0B", "a file's header");
  private static final Parameter BLOCK =
      Parameter.bytes("block", "4KiB", "1B", "of the file system");
  static final ServerType TYPE =
      ServerType.of(
          "nginx",
          "nginx's proxy cache: LRU that also removes what is idle.",
          "nginx 1.22",
          Nginx::new,
          settings ->
              settings.number(SLICE) == 0
                  ? Ranges.WHOLE_FILES
                  : new Ranges(Ranges.Kind.SLICES, (long) settings.number(SLICE)),
          AccessCheck.EVERY_REQUEST,
          INACTIVE,
          TTL,
          REVALIDATE,
          MIN_USES,
          KEYS_ZONE,
          SLICE,
          LOCK,
          LATENCY,
          ORIGIN_RATE,
          MANAGER_FILES,
          OVERHEAD,
          BLOCK);

  private static final long LONGEST_SLEEP_SECONDS = 10;
  private static final long PAUSE_MICROS = 50_000;
  private static final long ZONE_OVERHEAD = 8 << 10;

  private final long inactiveSeconds;
  private final int minUses;
  private final long mostKeys;
  private final double originRate;
  private final int managerFiles;
  private final long pauseMicros;
  private final long overhead;
  private final long block;
  private final Queues.Queue recency;

  /** Zero for an object without a key. */
  private final byte[] uses;

  /** nginx's clock counts whole seconds. */
  private final long[] removalSecond;

  private long used;
  private long keys;

  /** Once the zone has been full, the manager keeps an eighth of it free. */
  private long keysWatermark = Long.MAX_VALUE;

  private long wakeMicros = Long.MIN_VALUE;

  private Nginx(long[] sizes, long capacity, double share, Arguments settings) {
    super(
        sizes,
        capacity,
        new Freshness(
            settings.number(TTL), settings.flag(REVALIDATE), settings, settings.flag(LOCK)));
    inactiveSeconds = (long) settings.number(INACTIVE);
    minUses = settings.integer(MIN_USES);
    mostKeys =
        Math.max(
            1, (long) (share * (settings.number(KEYS_ZONE) - ZONE_OVERHEAD) * 8000 / (1 << 20)));
    originRate = settings.number(ORIGIN_RATE);
    double files = share * settings.integer(MANAGER_FILES);
    managerFiles = (int) Math.ceil(files);
    pauseMicros = Math.round(PAUSE_MICROS * managerFiles / files);
    overhead = (long) settings.number(OVERHEAD);
    block = (long) settings.number(BLOCK);
    recency = new Queues.Queue(new Queues(sizes.length));
    uses = new byte[sizes.length];
    removalSecond = new long[sizes.length];
  }

  @Override
  void maintain(long nowMicros, int object) {
    long longest = LONGEST_SLEEP_SECONDS * Micros.PER_SECOND;
    if (wakeMicros == Long.MIN_VALUE) {
      wakeMicros = nowMicros + longest;
    }
    while (wakeMicros <= nowMicros) {
      wakeMicros +=
          keys == 0
              ? roundUp(nowMicros + 1 - wakeMicros, longest)
              : manage(Math.floorDiv(wakeMicros, Micros.PER_SECOND));
    }
  }

  /** One turn of the manager. Returns how long it then sleeps. */
  private long manage(long second) {
    int removed = 0;
    while (keys > 0 && removalSecond[recency.oldest()] <= second) {
      removeOldest(MissCause.EXPIRED);
      if (++removed == managerFiles) {
        return pauseMicros;
      }
    }
    long sleep =
        keys == 0
            ? LONGEST_SLEEP_SECONDS
            : Math.min(LONGEST_SLEEP_SECONDS, removalSecond[recency.oldest()] - second);
    while (keys > 0 && (used >= capacity || keys >= keysWatermark)) {
      removeOldest(MissCause.EVICTED);
      if (++removed == managerFiles) {
        return pauseMicros;
      }
    }
    return sleep * Micros.PER_SECOND;
  }

  @Override
  boolean store(long nowMicros, int object) {
    if (uses[object] == 0) {
      if (keys == mostKeys) {
        keysWatermark = keys - keys / 8;
        removeOldest(MissCause.EVICTED);
      }
      keys++;
      enqueue(nowMicros, object);
    } else {
      touch(nowMicros, object);
    }
    if (++uses[object] < minUses) {
      return false;
    }
    used += weight(object);
    return true;
  }

  @Override
  void touch(long nowMicros, int object) {
    recency.remove(object);
    enqueue(nowMicros, object);
  }

  private void enqueue(long nowMicros, int object) {
    recency.add(object);
    removalSecond[object] = Math.floorDiv(nowMicros, Micros.PER_SECOND) + inactiveSeconds;
  }

  /** A file is in the cache only once it is whole. */
  @Override
  long transferMicros(int object) {
    return originRate == 0 ? 0 : Micros.of(bytes(object) / originRate);
  }

  private void removeOldest(MissCause why) {
    int object = recency.takeOldest();
    keys--;
    uses[object] = 0;
    if (isStored(object)) {
      used -= weight(object);
      forget(object, why);
    }
  }

  private long weight(int object) {
    return roundUp(bytes(object) + overhead, block);
  }
}
