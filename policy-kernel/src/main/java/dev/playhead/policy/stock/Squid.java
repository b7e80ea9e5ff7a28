package dev.playhead.policy.stock;

import dev.playhead.flat.KeyedHeap;
import dev.playhead.flat.Queues;
import dev.playhead.policy.Arguments;
import dev.playhead.policy.Parameter;
import dev.playhead.trace.Micros;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Squid's ufs or aufs disk cache. Once a second it trims towards the low watermark, the harder the
 * fuller it is, and stores nothing while it is over its size. The memory cache loses what the disk
 * does, so it changes no miss.
 */
final class Squid extends Server {
  private static final Parameter REPLACEMENT =
      Parameter.choice("replacement", List.of("lru", "gdsf", "lfuda"), "cache_replacement_policy");
  private static final Parameter TTL =
      Parameter.duration("ttl", "3d", "1s", "the origin's lifetime, or else refresh_pattern's");
  private static final Parameter REVALIDATE =
      Parameter.flag("revalidate", true, "the origin answers conditional requests");
  private static final Parameter MAX_OBJECT =
      Parameter.bytes("max-object", "4MiB", "1KiB", "maximum_object_size");
  private static final Parameter SWAP_LOW =
      Parameter.integer("swap-low", 90, 1, 100, "cache_swap_low, in percent");
  private static final Parameter SWAP_HIGH =
      Parameter.integer("swap-high", 95, 1, 100, "cache_swap_high, in percent");
  private static final Parameter WHOLE_FILES =
      Parameter.flag("whole-files", false, "range_offset_limit none");
  private static final Parameter COLLAPSE =
      Parameter.flag("collapse", false, "collapsed_forwarding");
  private static final Parameter OVERHEAD =
      Parameter.bytes("overhead", "400B", "0B", "a file's header");
  private static final Parameter BLOCK =
      Parameter.bytes("block", "4KiB", "1B", "of the file system");
  static final ServerType TYPE =
      ServerType.of(
          "squid",
          "Squid's disk cache: LRU, GDSF or LFUDA between two watermarks.",
          "Squid 5.7",
          Squid::new,
          settings -> settings.flag(WHOLE_FILES) ? Ranges.WHOLE_FILES : Ranges.UNCACHED,
          AccessCheck.EVERY_HIT,
          REPLACEMENT,
          TTL,
          REVALIDATE,
          MAX_OBJECT,
          SWAP_LOW,
          SWAP_HIGH,
          WHOLE_FILES,
          COLLAPSE,
          LATENCY,
          OVERHEAD,
          BLOCK);

  private final boolean bySize;
  private final long largest;
  private final double low;
  private final double high;
  private final double share;
  private final long overhead;
  private final long block;

  /** Only under LRU. */
  private final Queues.@Nullable Queue recency;

  /** Under the other policies. The next victim is on top, so priorities and times are negated. */
  private final KeyedHeap victims = new KeyedHeap();

  private final int[] references;

  /** The priority of the last victim, on which later ones build. */
  private double age;

  private long clock;
  private long used;
  private long wakeMicros = Long.MIN_VALUE;

  private Squid(long[] sizes, long capacity, double share, Arguments settings) {
    super(
        sizes,
        capacity,
        // Its check is a revalidation, which leaves nothing to expire.
        settings.flag(AccessCheck.ENABLED)
            ? new Freshness(
                Long.MAX_VALUE, true, Micros.of(settings.number(LATENCY)), settings.flag(COLLAPSE))
            : new Freshness(
                settings.number(TTL),
                settings.flag(REVALIDATE),
                settings,
                settings.flag(COLLAPSE)));
    String replacement = REPLACEMENT.format(settings.number(REPLACEMENT));
    bySize = replacement.equals("gdsf");
    recency = replacement.equals("lru") ? new Queues.Queue(new Queues(sizes.length)) : null;
    largest = (long) settings.number(MAX_OBJECT);
    low = capacity * settings.number(SWAP_LOW) / 100;
    high = capacity * settings.number(SWAP_HIGH) / 100;
    this.share = share;
    overhead = (long) settings.number(OVERHEAD);
    block = (long) settings.number(BLOCK);
    references = new int[recency == null ? sizes.length : 0];
  }

  @Override
  void maintain(long nowMicros, int object) {
    if (wakeMicros == Long.MIN_VALUE) {
      wakeMicros = nowMicros + Micros.PER_SECOND;
    }
    for (; wakeMicros <= nowMicros && isOverLow(); wakeMicros += Micros.PER_SECOND) {
      double pressure = high > low ? (used - low) / (high - low) : 1;
      for (long left = Math.max(1, (long) (share * (20 + 300 * pressure)));
          left > 0 && isOverLow();
          left--) {
        int victim = recency != null ? recency.takeOldest() : takeLowest();
        used -= weight(victim);
        forget(victim, MissCause.EVICTED);
      }
    }
    if (wakeMicros <= nowMicros) {
      wakeMicros += roundUp(nowMicros + 1 - wakeMicros, Micros.PER_SECOND);
    }
  }

  @Override
  boolean store(long nowMicros, int object) {
    if (bytes(object) + overhead > largest || used > capacity || capacity == 0) {
      return false;
    }
    used += weight(object);
    if (recency != null) {
      recency.add(object);
    } else {
      rank(object, 1);
    }
    return true;
  }

  @Override
  void touch(long nowMicros, int object) {
    if (recency != null) {
      recency.remove(object);
      recency.add(object);
    } else {
      rank(object, references[object] + 1);
    }
  }

  private void rank(int object, int count) {
    references[object] = count;
    victims.put(object, -(age + (double) count / (bySize ? bytes(object) + overhead : 1)), --clock);
  }

  private int takeLowest() {
    int victim = victims.top();
    age = -victims.topKey();
    victims.remove(victim);
    return victim;
  }

  private boolean isOverLow() {
    return used > 0 && used >= low;
  }

  private long weight(int object) {
    return roundUp(bytes(object) + overhead, block);
  }
}
