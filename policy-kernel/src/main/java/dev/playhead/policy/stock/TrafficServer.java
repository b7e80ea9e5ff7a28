package dev.playhead.policy.stock;

import dev.playhead.flat.Queues;
import dev.playhead.policy.Arguments;
import dev.playhead.policy.Parameter;

/**
 * Traffic Server's disk: a ring that is overwritten in the order of writing, whatever is read from
 * it. The RAM cache only holds what the ring still has, so it changes no miss.
 */
final class TrafficServer extends Server {
  private static final Parameter TTL =
      Parameter.duration(
          "ttl", "1d", "1s", "the origin's lifetime, or else heuristic_max_lifetime");
  private static final Parameter REVALIDATE =
      Parameter.flag("revalidate", true, "the origin answers conditional requests");
  private static final Parameter MIN_USES =
      Parameter.integer("min-uses", 1, 1, 100, "--hits of the plugin cache_promote");
  private static final Parameter BUCKETS =
      Parameter.integer(
          "buckets", 10_000, 10, 1_000_000_000, "the URLs whose misses that plugin counts");
  private static final Parameter MAX_OBJECT =
      Parameter.bytes("max-object", "0B", "0B", "max_doc_size, or 0 for any");
  private static final Parameter AVERAGE_OBJECT =
      Parameter.bytes(
          "average-object",
          "8000B",
          "1B",
          "min_average_object_size: the disk for each directory entry");
  private static final Parameter CACHE_RANGES =
      Parameter.flag("cache-ranges", false, "the plugin cache_range_requests");
  private static final Parameter OVERHEAD =
      Parameter.bytes("overhead", "2KiB", "0B", "an object's headers");
  static final ServerType TYPE =
      ServerType.of(
          "trafficserver",
          "Traffic Server: a ring that is overwritten in order.",
          "Traffic Server 9.2",
          TrafficServer::new,
          settings -> settings.flag(CACHE_RANGES) ? Ranges.AS_ASKED : Ranges.UNCACHED,
          AccessCheck.EVERY_REQUEST,
          TTL,
          REVALIDATE,
          MIN_USES,
          BUCKETS,
          MAX_OBJECT,
          AVERAGE_OBJECT,
          CACHE_RANGES,
          LATENCY,
          OVERHEAD);

  private static final long FRAGMENT = 1 << 20;

  /** Ten bytes, in each of the directory's two copies. */
  private static final long ENTRY_BYTES = 20;

  private final int minUses;
  private final int buckets;
  private final long largest;
  private final long overhead;
  private final long ringBytes;
  private final long entries;

  /** The bytes and the fragments that were written before each object. */
  private final long[] bytesBefore;

  private final long[] fragmentsBefore;
  private final Queues.Queue candidates;
  private final byte[] misses;
  private int candidateCount;
  private long written;
  private long fragments;

  private TrafficServer(long[] sizes, long capacity, double share, Arguments settings) {
    super(
        sizes,
        capacity,
        new Freshness(settings.number(TTL), settings.flag(REVALIDATE), settings, true));
    minUses = settings.integer(MIN_USES);
    buckets = (int) Math.ceil(share * settings.integer(BUCKETS));
    largest =
        settings.number(MAX_OBJECT) == 0 ? Long.MAX_VALUE : (long) settings.number(MAX_OBJECT);
    overhead = (long) settings.number(OVERHEAD);
    entries = capacity / ((long) settings.number(AVERAGE_OBJECT) + ENTRY_BYTES);
    ringBytes = capacity - ENTRY_BYTES * entries;
    bytesBefore = new long[sizes.length];
    fragmentsBefore = new long[sizes.length];
    candidates = new Queues.Queue(new Queues(sizes.length));
    misses = new byte[sizes.length];
  }

  @Override
  void maintain(long nowMicros, int object) {
    if (isStored(object)
        && (written - bytesBefore[object] > ringBytes
            || fragments - fragmentsBefore[object] > entries)) {
      forget(object, MissCause.EVICTED);
    }
  }

  @Override
  boolean store(long nowMicros, int object) {
    if (!isPromoted(object) || bytes(object) > largest) {
      return false;
    }
    write(object);
    return true;
  }

  @Override
  void touch(long nowMicros, int object) {}

  @Override
  Answer renew(long nowMicros, int object, boolean revalidates) {
    if (!revalidates) {
      write(object);
    }
    return super.renew(nowMicros, object, revalidates);
  }

  private boolean isPromoted(int object) {
    if (misses[object] > 0) {
      candidates.remove(object);
      candidateCount--;
    }
    if (++misses[object] == minUses) {
      misses[object] = 0;
      return true;
    }
    if (candidateCount == buckets) {
      misses[candidates.takeOldest()] = 0;
      candidateCount--;
    }
    candidates.add(object);
    candidateCount++;
    return false;
  }

  /** A large object is a chain of fragments, and its headers are one more. */
  private void write(int object) {
    bytesBefore[object] = written;
    fragmentsBefore[object] = fragments;
    long bytes = bytes(object);
    if (bytes < FRAGMENT) {
      written += onDisk(bytes + overhead);
      fragments++;
    } else {
      written += bytes / FRAGMENT * FRAGMENT + onDisk(bytes % FRAGMENT) + onDisk(overhead);
      fragments += (bytes + FRAGMENT - 1) / FRAGMENT + 1;
    }
  }

  /** A directory entry gives a size in six bits, of a unit that grows eightfold. */
  private static long onDisk(long bytes) {
    long unit = 512;
    while (bytes > 64 * unit) {
      unit *= 8;
    }
    return roundUp(bytes, unit);
  }
}
