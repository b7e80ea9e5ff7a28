package dev.playhead.reference;

import static java.util.Objects.requireNonNull;

import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.policy.stock.Answer;
import dev.playhead.policy.stock.MissCause;
import dev.playhead.trace.Micros;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The stock servers as their sources describe them, with maps, scans and a clock that ticks through
 * every turn.
 */
final class PlainServers {
  private static final long SECOND = 1_000_000;

  private PlainServers() {}

  static PlainServer of(PolicySpec settings, long capacity) {
    PlainServer server =
        switch (settings.name()) {
          case "nginx" -> new PlainNginx();
          case "varnish" -> new PlainVarnish();
          case "trafficserver" -> new PlainTrafficServer();
          default -> new PlainSquid();
        };
    server.settings = settings;
    server.capacity = capacity;
    return server;
  }

  /** A stored object. */
  static final class Copy {
    final long bytes;
    long readyMicros;
    long usedMicros;
    int references;
    double priority;

    Copy(long bytes, long readyMicros) {
      this.bytes = bytes;
      this.readyMicros = readyMicros;
    }
  }

  abstract static class PlainServer {
    /** In the order in which they are to go, where the server keeps one. */
    final LinkedHashMap<String, Copy> copies = new LinkedHashMap<>();

    final Map<String, MissCause> gone = new HashMap<>();
    PolicySpec settings = PolicySpec.parse("lru");
    long capacity;
    MissCause cause = MissCause.FIRST;

    abstract Answer ask(long now, String key, long bytes);

    double number(String name) {
      return requireNonNull(settings.values().get(name));
    }

    long micros(String name) {
      return Micros.of(number(name));
    }

    long inBlocks(long bytes) {
      return (long) (Math.ceil((bytes + number("overhead")) / number("block")) * number("block"));
    }

    void remove(String key, MissCause why) {
      if (copies.remove(key) != null) {
        gone.put(key, why);
      }
    }

    void moveToEnd(String key) {
      copies.put(key, requireNonNull(copies.remove(key)));
    }

    Answer miss(String key, @Nullable Copy stored) {
      cause = gone.getOrDefault(key, MissCause.FIRST);
      if (stored == null) {
        gone.put(key, MissCause.NOT_ADMITTED);
        return Answer.PASSED;
      }
      copies.put(key, stored);
      return Answer.STORED;
    }

    /** For a copy that stays when it expires. */
    Answer found(long now, Copy copy, boolean collapses, long fetchMicros) {
      if (now < copy.readyMicros) {
        cause = MissCause.NOT_ADMITTED;
        return collapses ? Answer.HIT : Answer.STORED;
      }
      if (now < copy.readyMicros + micros("ttl")) {
        return Answer.HIT;
      }
      cause = MissCause.EXPIRED;
      copy.readyMicros = now + (number("revalidate") == 1 ? 0 : fetchMicros);
      return number("revalidate") == 1 ? Answer.REVALIDATED : Answer.STORED;
    }
  }

  private static final class PlainNginx extends PlainServer {
    /** The times of each key's requests, least recently used first. */
    private final LinkedHashMap<String, List<Long>> keys = new LinkedHashMap<>();

    private long watermark = Long.MAX_VALUE;
    private long wake = -1;

    @Override
    Answer ask(long now, String key, long bytes) {
      wake = wake < 0 ? now + 10 * SECOND : wake;
      while (wake <= now) {
        wake += manage();
      }
      if (!keys.containsKey(key)
          && keys.size() == (int) ((number("keys-zone") / 1024 - 8) * 8000 / 1024)) {
        watermark = (long) keys.size() - keys.size() / 8;
        removeOldest(MissCause.EVICTED);
      }
      List<Long> uses = Objects.requireNonNullElseGet(keys.remove(key), ArrayList::new);
      uses.add(now);
      keys.put(key, uses);
      long fetch =
          micros("latency")
              + (number("origin-rate") == 0 ? 0 : Micros.of(bytes / number("origin-rate")));
      Copy copy = copies.get(key);
      return copy != null
          ? found(now, copy, number("lock") == 1, fetch)
          : miss(key, uses.size() >= number("min-uses") ? new Copy(bytes, now + fetch) : null);
    }

    private long manage() {
      int left = (int) number("manager-files");
      for (; left > 0 && !keys.isEmpty() && secondsLeft() <= 0; left--) {
        removeOldest(MissCause.EXPIRED);
      }
      long sleep = keys.isEmpty() ? 10 : Math.min(10, secondsLeft());
      for (;
          left > 0
              && !keys.isEmpty()
              && (keys.size() >= watermark
                  || copies.values().stream().mapToLong(copy -> inBlocks(copy.bytes)).sum()
                      >= capacity);
          left--) {
        removeOldest(MissCause.EVICTED);
      }
      return left == 0 ? 50_000 : sleep * SECOND;
    }

    private long secondsLeft() {
      return Collections.max(keys.values().iterator().next()) / SECOND
          + (long) number("inactive")
          - wake / SECOND;
    }

    private void removeOldest(MissCause why) {
      String key = keys.keySet().iterator().next();
      keys.remove(key);
      remove(key, why);
    }
  }

  private static final class PlainVarnish extends PlainServer {
    @Override
    Answer ask(long now, String key, long bytes) {
      long life = micros("ttl") + micros("grace");
      Map.copyOf(copies)
          .forEach(
              (other, copy) -> {
                if (now >= copy.readyMicros + life) {
                  remove(other, MissCause.EXPIRED);
                }
              });
      Copy copy = copies.get(key);
      if (copy == null) {
        for (int nuked = 0;
            !fits(bytes, life) && nuked < number("nuke-limit") && !copies.isEmpty();
            nuked++) {
          remove(copies.keySet().iterator().next(), MissCause.EVICTED);
        }
        copy = new Copy(bytes, now + micros("latency"));
        copy.usedMicros = now;
        return miss(key, fits(bytes, life) ? copy : null);
      }
      boolean stale = now >= copy.readyMicros + micros("ttl");
      if (stale || now >= copy.usedMicros + micros("lru-interval")) {
        moveToEnd(key);
        copy.usedMicros = now;
      }
      copy.readyMicros = stale ? now : copy.readyMicros;
      return !stale ? Answer.HIT : number("revalidate") == 1 ? Answer.RENEWED : Answer.REFRESHED;
    }

    private boolean fits(long bytes, long life) {
      return life < micros("shortlived")
          || copies.values().stream().mapToDouble(copy -> copy.bytes + number("overhead")).sum()
                  + bytes
                  + number("overhead")
              <= capacity;
    }
  }

  private static final class PlainTrafficServer extends PlainServer {
    private static final long MIB = 1 << 20;

    /**
     * Oldest first. Only an object's first fragment has its key, and only while it is the latest
     * copy.
     */
    private final List<Map.Entry<String, Long>> ring = new ArrayList<>();

    private final LinkedHashMap<String, Integer> misses = new LinkedHashMap<>();

    @Override
    Answer ask(long now, String key, long bytes) {
      Copy copy = copies.get(key);
      Answer answer =
          copy != null
              ? found(now, copy, true, micros("latency"))
              : miss(
                  key,
                  promotes(key) && (number("max-object") == 0 || bytes <= number("max-object"))
                      ? new Copy(bytes, now + micros("latency"))
                      : null);
      if (answer == Answer.STORED) {
        write(key, bytes);
      }
      return answer;
    }

    private boolean promotes(String key) {
      int count = Objects.requireNonNullElse(misses.remove(key), 0) + 1;
      if (count < number("min-uses")) {
        misses.put(key, count);
      }
      if (misses.size() > number("buckets")) {
        misses.remove(misses.keySet().iterator().next());
      }
      return count >= number("min-uses");
    }

    private void write(String key, long bytes) {
      ring.replaceAll(
          fragment ->
              fragment.getKey().equals(key) ? Map.entry("", fragment.getValue()) : fragment);
      List<Long> sizes = new ArrayList<>();
      for (long left = bytes; left > 0; left -= MIB) {
        sizes.add(Math.min(MIB, left));
      }
      sizes.add((long) number("overhead") + (bytes < MIB ? sizes.remove(0) : 0));
      for (int i = 0; i < sizes.size(); i++) {
        double unit = sizes.get(i) <= 32 << 10 ? 512 : sizes.get(i) <= 256 << 10 ? 4096 : 32 << 10;
        ring.add(Map.entry(i == 0 ? key : "", (long) (Math.ceil(sizes.get(i) / unit) * unit)));
      }
      long entries = (long) (capacity / (number("average-object") + 20));
      while (ring.size() > entries
          || ring.stream().mapToLong(Map.Entry::getValue).sum() + 20 * entries > capacity) {
        remove(ring.remove(0).getKey(), MissCause.EVICTED);
      }
    }
  }

  private static final class PlainSquid extends PlainServer {
    private double age;
    private long wake = -1;

    @Override
    Answer ask(long now, String key, long bytes) {
      for (wake = wake < 0 ? now + SECOND : wake; wake <= now; wake += SECOND) {
        maintain();
      }
      Copy copy = copies.get(key);
      Answer answer =
          copy != null
              ? found(now, copy, number("collapse") == 1, micros("latency"))
              : miss(
                  key,
                  capacity > 0
                          && used() <= capacity
                          && bytes + number("overhead") <= number("max-object")
                      ? new Copy(bytes, now + micros("latency"))
                      : null);
      copy = copies.get(key);
      if (copy != null) {
        moveToEnd(key);
        copy.references++;
        String policy = settings.text("replacement");
        copy.priority =
            policy.equals("lru")
                ? 0
                : age + copy.references / (policy.equals("gdsf") ? bytes + number("overhead") : 1);
      }
      return answer;
    }

    private void maintain() {
      double low = capacity * number("swap-low") / 100;
      double most = 20 + 300 * ((used() - low) / (capacity * number("swap-high") / 100 - low));
      for (int removed = 1; removed <= most && used() >= low && !copies.isEmpty(); removed++) {
        Map.Entry<String, Copy> victim =
            Collections.min(
                copies.entrySet(), Comparator.comparingDouble(entry -> entry.getValue().priority));
        age = victim.getValue().priority;
        remove(victim.getKey(), MissCause.EVICTED);
      }
    }

    private long used() {
      return copies.values().stream().mapToLong(copy -> inBlocks(copy.bytes)).sum();
    }
  }
}
