package dev.playhead.traffic;

import dev.playhead.trace.Digests;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;

/**
 * Writes the synthetic log of two edges with plain caches, and knows why each request missed. Its
 * audience has a daily rhythm, lines of all speeds, and a few errors and missing files at random.
 */
public final class Fleet {
  public static final long START = 1_772_409_600;
  public static final int HOUR = 3600;
  private static final int SEGMENT_BYTES = 1_000_000;
  private static final List<String> AGENTS =
      List.of(
          "Mozilla/5.0 (X11; Linux x86_64; rv:135.0) Gecko/20100101 Firefox/135.0",
          "Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 Chrome/133.0.0.0"
              + " Safari/537.36");

  public int hours = 72;
  public int sessionsAnHour = 15;
  public int titles = 40;

  /** By the second of the log. */
  public IntUnaryOperator idleSeconds = second -> Integer.MAX_VALUE;

  public IntUnaryOperator objects = second -> 300;
  int leastUses = 1;
  Function<Fetch, String> key = Fetch::path;
  Predicate<Fetch> fails = fetch -> false;
  Predicate<Fetch> isThrottled = fetch -> false;

  /** How many misses had each cause, once the log is written. */
  final Map<String, Long> causes = new TreeMap<>();

  private final Random random;

  record Fetch(double second, int viewer, String server, String path, double bytesASecond) {
    String agent() {
      return AGENTS.get(viewer / 2 % 2);
    }
  }

  private static final class Cache {
    /** The least recently used first, each with the second of that use. */
    final LinkedHashMap<String, Double> held = new LinkedHashMap<>();

    final Map<String, String> whyAbsent = new HashMap<>();
    final Map<String, Integer> uses = new HashMap<>();
  }

  public Fleet(long seed) {
    random = new Random(seed);
  }

  public String log() {
    Map<String, Cache> caches = new HashMap<>();
    StringBuilder log =
        new StringBuilder("time,client,user_agent,server,url,status,bytes,request_time,cache\n");
    for (Fetch fetch : fetches()) {
      int status =
          fails.test(fetch) || random.nextInt(500) == 0
              ? 502
              : random.nextInt(500) == 0 ? 404 : 200;
      boolean hit =
          status == 200
              && isHit(caches.computeIfAbsent(fetch.server, unused -> new Cache()), fetch);
      int bytes =
          status == 200 ? SEGMENT_BYTES + 1000 * Math.floorMod(fetch.path.hashCode(), 99) : 150;
      double taken = bytes / (isThrottled.test(fetch) ? 100_000 : fetch.bytesASecond);
      log.append(
          String.format(
              Locale.ROOT,
              "%.3f,10.1.%d.%d,%s,%s,%s?token=%016x,%d,%d,%.3f,%s\n",
              START + fetch.second + taken,
              fetch.viewer / 250,
              fetch.viewer % 250,
              fetch.agent(),
              fetch.server,
              fetch.path,
              Digests.mix(fetch.viewer),
              status,
              bytes,
              taken,
              hit ? "HIT" : "MISS"));
    }
    return log.toString();
  }

  private List<Fetch> fetches() {
    List<Fetch> fetches = new ArrayList<>();
    for (int viewer = 0; viewer < 2 * hours * sessionsAnHour; viewer++) {
      double start = random.nextDouble() * hours * HOUR;
      if (random.nextDouble() < 0.5 + 0.45 * Math.sin(start / (24 * HOUR) * 2 * Math.PI)) {
        int title = (int) (titles * Math.pow(random.nextDouble(), 2));
        double speed = 2e6 * Math.exp(random.nextGaussian());
        for (int segment = 0, last = 5 + random.nextInt(20); segment < last; segment++) {
          fetches.add(
              new Fetch(
                  start + 6 * segment,
                  viewer,
                  "edge" + viewer % 2,
                  "/t" + title + "/720p/seg" + segment + ".ts",
                  speed));
        }
      }
    }
    fetches.sort(Comparator.comparingDouble(Fetch::second));
    return fetches;
  }

  private boolean isHit(Cache cache, Fetch fetch) {
    int second = (int) fetch.second;
    for (var oldest = cache.held.entrySet().iterator(); oldest.hasNext(); ) {
      Map.Entry<String, Double> object = oldest.next();
      boolean idle = fetch.second - object.getValue() >= idleSeconds.applyAsInt(second);
      if (!idle && cache.held.size() <= objects.applyAsInt(second)) {
        break;
      }
      cache.whyAbsent.put(object.getKey(), idle ? "expired" : "evicted");
      oldest.remove();
    }
    String name = key.apply(fetch);
    boolean hit = cache.held.remove(name) != null;
    if (!hit) {
      causes.merge(cache.whyAbsent.getOrDefault(name, "first"), 1L, Long::sum);
    }
    if (cache.uses.merge(name, 1, Integer::sum) >= leastUses) {
      cache.held.put(name, fetch.second);
    } else {
      cache.whyAbsent.put(name, "not admitted");
    }
    return hit;
  }
}
