package dev.playhead.reference;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.policy.PolicyType;
import dev.playhead.policy.registry.CommonParameters;
import dev.playhead.policy.registry.Policies;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.policy.stock.Answer;
import dev.playhead.policy.stock.MissCause;
import dev.playhead.policy.stock.Ranges;
import dev.playhead.policy.stock.Servers;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.cache.Costs;
import dev.playhead.replay.cache.Counts;
import dev.playhead.replay.cache.Measures;
import dev.playhead.replay.cache.Outcome;
import dev.playhead.replay.cache.Simulation;
import dev.playhead.replay.requests.Span;
import dev.playhead.replay.requests.Trace;
import dev.playhead.replay.requests.Traces;
import dev.playhead.replay.requests.Track;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Micros;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The servers, and expiry and admission, against plain twins on seeded logs of segments and byte
 * ranges.
 */
class ServerTwinsTest {
  /** For some of a file's equal pieces, or with no offset for a segment. */
  private record Asked(
      long micros, String file, int position, int pieces, long pieceBytes, boolean range) {
    long from() {
      return range ? position * pieceBytes : 0;
    }

    long to() {
      return from() + pieces * pieceBytes;
    }

    String key(int piece) {
      return file + "/" + (position + piece);
    }

    Span span() {
      return new Span(
          Track.of(file),
          Span.Kind.REQUEST,
          1,
          false,
          position,
          pieces,
          pieceBytes,
          Span.Timing.at(micros),
          Span.NO_STOP,
          range ? from() : Span.NO_OFFSET);
    }
  }

  /** A twin's counts. */
  private static final class Sums {
    final Map<MissCause, Long> causes = new EnumMap<>(MissCause.class);
    long fetched;
    long written;
    long originRequests;

    void miss(@Nullable MissCause cause) {
      if (cause != null) {
        causes.merge(cause, 1L, Long::sum);
      }
    }

    void check(Outcome outcome, int seed) {
      assertThat(outcome.costs())
          .as("seed %d", seed)
          .isEqualTo(
              new Costs(
                  written,
                  originRequests,
                  of(MissCause.FIRST),
                  of(MissCause.EXPIRED),
                  of(MissCause.NOT_ADMITTED),
                  of(MissCause.EVICTED),
                  0));
      assertThat(outcome.counts().missedBytes()).isEqualTo(fetched);
      assertThat(outcome.counts().misses())
          .isEqualTo(causes.values().stream().mapToLong(Long::longValue).sum());
      assertThat(outcome.videos().values().stream().mapToLong(Counts::missedBytes).sum())
          .isEqualTo(fetched);
    }

    private long of(MissCause cause) {
      return causes.getOrDefault(cause, 0L);
    }
  }

  /** Bursts and silences. The longer logs fill several batches. */
  private static List<Asked> log(int seed) {
    Random random = new Random(Digests.mix(seed));
    List<Asked> log = new ArrayList<>();
    long micros = 0;
    long scale = seed % 4 == 3 ? 400_000 : 3000;
    for (int left = seed == 4 || seed == 5 ? 2200 : 300; left > 0; left--) {
      micros +=
          random.nextInt(100) == 0
              ? random.nextInt(90_000_000)
              : 1000L * random.nextInt(seed % 3 == 0 ? 20 : 600);
      int file = Math.min(random.nextInt(8), random.nextInt(8));
      boolean range = seed % 2 == 1 && file % 2 == 1;
      int position = Math.min(random.nextInt(40), random.nextInt(40));
      log.add(
          new Asked(
              micros,
              "v" + file,
              position,
              range ? 1 + random.nextInt(3) : 1,
              scale * (1 + file) + (range ? 0 : 101L * position),
              range));
    }
    return log;
  }

  private static long capacity(int seed) {
    return seed == 1
        ? 0
        : (seed % 4 == 3 ? 400_000L : 3000L)
            * (10 + new Random(Digests.mix(seed + 1000L)).nextInt(700));
  }

  private static Outcome run(List<Asked> log, PolicySpec policy, long capacity) {
    return Simulation.run(
        Traces.of(log.stream().map(Asked::span).toList()),
        policy,
        Capacity.ofBytes(capacity),
        Measures.whole(Micros.of(10), log.stream().map(Asked::file).collect(Collectors.toSet())));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "nginx",
        "nginx:min-uses=6:keys-zone=32KiB",
        "nginx:inactive=7s:ttl=20s:latency=300ms:origin-rate=1MB",
        "nginx:min-uses=3:keys-zone=32KiB:manager-files=7:lock=true:latency=1s",
        "nginx:slice=SLICE:min-uses=2:inactive=45s:ttl=5s:revalidate=true",
        "varnish",
        "varnish:ttl=9s:grace=6s:revalidate=false:nuke-limit=2",
        "varnish:ttl=4s:grace=1s:lru-interval=0s",
        "trafficserver",
        "trafficserver:cache-ranges=true:ttl=15s:revalidate=false:latency=1s",
        "trafficserver:cache-ranges=true:min-uses=2:buckets=30:max-object=20KiB:average-object=20000:ttl=20s",
        "squid",
        "squid:replacement=gdsf:whole-files=true:ttl=30s:latency=1s",
        "squid:replacement=lfuda:max-object=15KiB:swap-low=50:collapse=true:latency=1s:ttl=9s:revalidate=false"
      })
  void aServerAgreesWithItsTwin(String text) {
    for (int seed = 0; seed < 12; seed++) {
      PolicySpec settings =
          PolicySpec.parse(text.replace("SLICE", seed % 4 == 3 ? "1MiB" : "10KiB"));
      List<Asked> log = log(seed);
      PlainServers.PlainServer server = PlainServers.of(settings, capacity(seed));
      Map<String, Long> fileBytes =
          log.stream().collect(Collectors.toMap(Asked::file, Asked::to, Math::max));
      Set<String> passed = new HashSet<>();
      Sums sums = new Sums();
      Ranges ranges = Servers.of(settings.type()).orElseThrow().ranges().apply(settings);
      for (Asked asked : log) {
        if (asked.range() && ranges.equals(Ranges.UNCACHED)) {
          sums.miss(passed.contains(asked.key(0)) ? MissCause.NOT_ADMITTED : MissCause.FIRST);
          IntStream.range(0, asked.pieces()).mapToObj(asked::key).forEach(passed::add);
          sums.fetched += asked.to() - asked.from();
          sums.originRequests++;
        } else {
          serve(
              server,
              asked,
              objects(asked, ranges, requireNonNull(fileBytes.get(asked.file()))),
              ranges,
              sums);
        }
      }
      sums.check(run(log, settings, capacity(seed)), seed);
    }
  }

  /** The keys and sizes that a request looks up. */
  private static Map<String, Long> objects(Asked asked, Ranges ranges, long fileBytes) {
    Map<String, Long> objects = new LinkedHashMap<>();
    if (asked.range() && ranges.equals(Ranges.AS_ASKED)) {
      IntStream.range(0, asked.pieces())
          .forEach(piece -> objects.put(asked.key(piece), asked.pieceBytes()));
      return objects;
    }
    long whole = asked.range() ? fileBytes : asked.pieceBytes();
    long slice = ranges.sliceBytes() == 0 ? whole : ranges.sliceBytes();
    for (long start = asked.from() / slice * slice; start < asked.to(); start += slice) {
      objects.put(
          (asked.range() ? asked.file() : asked.key(0)) + "@" + start,
          Math.min(slice, whole - start));
    }
    return objects;
  }

  private static void serve(
      PlainServers.PlainServer server,
      Asked asked,
      Map<String, Long> objects,
      Ranges ranges,
      Sums sums) {
    MissCause cause = null;
    boolean fetching = false;
    for (Map.Entry<String, Long> object : objects.entrySet()) {
      Answer answer = server.ask(asked.micros(), object.getKey(), object.getValue());
      cause = cause == null && answer.misses ? server.cause : cause;
      // The pieces of one range come in one answer.
      sums.originRequests +=
          answer == Answer.HIT || (fetching && ranges.equals(Ranges.AS_ASKED)) ? 0 : 1;
      fetching |= answer.transfers;
      sums.written += answer.writes ? object.getValue() : 0;
      sums.fetched +=
          answer == Answer.PASSED && ranges.equals(Ranges.WHOLE_FILES)
              ? asked.to() - asked.from()
              : answer.transfers ? object.getValue() : 0;
    }
    sums.miss(cause);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"lru", "lru:ttl=12s", "lru:admit=second-hit", "lru:ttl=30s:admit=second-hit"})
  void expiryAndAdmissionAgreeWithAPlainLru(String text) {
    PolicySpec policy = PolicySpec.parse(text);
    for (int seed = 0; seed < 12; seed++) {
      PlainGatedLru plain = new PlainGatedLru(policy, capacity(seed) / 4);
      for (Asked asked : log(seed)) {
        List<MissCause> causes =
            IntStream.range(0, asked.pieces())
                .mapToObj(piece -> plain.ask(asked.micros(), asked.key(piece), asked.pieceBytes()))
                .flatMap(Optional::stream)
                .toList();
        causes.stream().findFirst().ifPresent(plain.sums::miss);
        plain.sums.originRequests += causes.isEmpty() ? 0 : 1;
      }
      plain.sums.check(run(log(seed), policy, capacity(seed) / 4), seed);
    }
  }

  private static final class PlainGatedLru {
    final Sums sums = new Sums();
    private final Map<String, Long> cached = new LinkedHashMap<>(16, 0.75f, true);
    private final Map<String, Long> fetched = new HashMap<>();
    private final Map<String, MissCause> gone = new HashMap<>();
    private final long ttl;
    private final boolean secondHit;
    private final long capacity;
    private Map<String, Long> older = Map.of();
    private Map<String, Long> newer = new HashMap<>();

    PlainGatedLru(PolicySpec policy, long capacity) {
      ttl = Micros.of(policy.common(CommonParameters.TTL));
      secondHit = policy.text("admit").equals("second-hit");
      this.capacity = capacity;
    }

    Optional<MissCause> ask(long now, String key, long bytes) {
      boolean present = cached.get(key) != null;
      if (present && (ttl == 0 || now < requireNonNull(fetched.get(key)) + ttl)) {
        return Optional.empty();
      }
      MissCause cause = present ? MissCause.EXPIRED : gone.getOrDefault(key, MissCause.FIRST);
      boolean stored = present || (admits(key, bytes) && bytes <= capacity);
      fetched.put(key, now);
      gone.put(key, stored ? MissCause.EVICTED : MissCause.NOT_ADMITTED);
      sums.fetched += bytes;
      if (stored) {
        sums.written += bytes;
        cached.put(key, bytes);
      }
      while (total(cached) > capacity) {
        cached.remove(cached.keySet().iterator().next());
      }
      return Optional.of(cause);
    }

    private boolean admits(String key, long bytes) {
      boolean seen = older.containsKey(key) || newer.containsKey(key);
      newer.put(key, bytes);
      if (total(newer) >= 4 * capacity) {
        older = newer;
        newer = new HashMap<>();
      }
      return seen || !secondHit;
    }

    private static long total(Map<String, Long> sizes) {
      return sizes.values().stream().mapToLong(Long::longValue).sum();
    }
  }

  @Test
  void everyPolicyTakesExpiryAndAdmission() {
    for (PolicyType type : Policies.builtIn()) {
      for (int seed = 0; seed < 6; seed++) {
        Trace trace = Traces.of(Traces.random(Digests.mix(seed), seed % 2 == 1));
        Costs costs =
            Simulation.run(
                    trace,
                    PolicySpec.parse(type.name() + ":ttl=20s:admit=second-hit"),
                    Capacity.ofBlocks(12),
                    Traces.WHOLE)
                .costs();
        // Counting from a time on takes the long way to the causes.
        Measures fromZero =
            new Measures(0, Long.MAX_VALUE, Long.MAX_VALUE, Micros.of(10), Set.of());
        PolicySpec plain = PolicySpec.parse(type.name());
        assertThat(Simulation.run(trace, plain, Capacity.ofBlocks(12), Traces.WHOLE).costs())
            .as(type.name())
            .isEqualTo(Simulation.run(trace, plain, Capacity.ofBlocks(12), fromZero).costs());
        assertThat(costs.notAdmitted()).as(type.name()).isPositive();
      }
    }
  }
}
