package dev.playhead.objects;

import dev.playhead.trace.Digests;
import dev.playhead.trace.Event;
import dev.playhead.trace.HttpRequest;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A bounded sample of requests, the same in whatever order or parts they come. For each depth of
 * path it holds the first requests of some clients, which show how players go on, and some requests
 * of equal sizes, which show what objects share. For each form of URL it also holds the first
 * requests for some paths, which show what a query changes.
 */
public final class RequestSample implements Consumer<HttpRequest> {
  private static final int DEPTHS = 12;
  private static final int MOST_REQUESTS = 16_000;
  private static final int MOST_OF_A_CLIENT = 8000;
  private static final int MOST_SIZED = 3000;
  private static final int MOST_OF_A_SIZE = 4;
  private static final int FORMS = 16;
  private static final int MOST_OF_A_FORM = 500;
  private static final int MOST_OF_A_PATH = 12;

  private static final Comparator<HttpRequest> BY_TIME =
      Comparator.comparingLong(HttpRequest::startMicros)
          .thenComparing(request -> request.form().stem())
          .thenComparingLong(HttpRequest::number)
          .thenComparingInt(request -> request.form().input())
          .thenComparingLong(HttpRequest::line);

  private final Map<Integer, Lowest> byClient = new TreeMap<>();
  private final Map<Integer, Lowest> bySize = new TreeMap<>();
  private final Map<Integer, Lowest> byPath = new TreeMap<>();
  private final StemCache<Strata> stems = new StemCache<>(this::strata, strata -> true);

  @Override
  public void accept(HttpRequest request) {
    // Robots do not behave as players do, and ids have no layout.
    if (request.form().robot()
        || request.form().video() != null
        || !request.form().purpose().mayBeMedia()) {
      return;
    }
    Strata strata = stems.get(request);
    strata.ofDepth.offer(
        Digests.mix(
            (request.form().session() == null || request.form().device() != null
                    ? request.form().viewer()
                    : request.client())
                .hashCode()),
        request);
    if (request.size() > 0) {
      strata.ofSizes.offer(Digests.mix(request.size()), request);
    }
    if (strata.ofForm != null) {
      strata.ofForm.offer(Digests.mix(strata.path, request.number()), request);
    }
  }

  /** Where the requests of one stem go. */
  private record Strata(Lowest ofDepth, Lowest ofSizes, @Nullable Lowest ofForm, long path) {}

  private Strata strata(String host, String stem) {
    String target = Urls.target(stem);
    String path = target.substring(0, Urls.queryMark(target));
    int depth = Math.min(DEPTHS, path.length() - path.replace("/", "").length());
    return new Strata(
        byClient.computeIfAbsent(depth, unused -> new Lowest(MOST_REQUESTS, MOST_OF_A_CLIENT)),
        bySize.computeIfAbsent(depth, unused -> new Lowest(MOST_SIZED, MOST_OF_A_SIZE)),
        path.length() == target.length()
            ? null
            : byPath.computeIfAbsent(
                form(depth, path, target), unused -> new Lowest(MOST_OF_A_FORM, MOST_OF_A_PATH)),
        path.hashCode());
  }

  /**
   * Sets rare URLs apart from the usual ones, by their depth, ending and the start of their query.
   */
  private static int form(int depth, String path, String target) {
    char first = target.length() > path.length() + 1 ? target.charAt(path.length() + 1) : ' ';
    return Math.floorMod(
        Digests.mix(FileKinds.extension(path).hashCode(), 31L * first + depth), FORMS);
  }

  /**
   * All that it holds. Samples of parts of a log add up to that of the whole, if these are given to
   * one.
   */
  public List<HttpRequest> requests() {
    LongSet seen = new LongOpenHashSet();
    return Stream.of(byClient, bySize, byPath)
        .flatMap(strata -> strata.values().stream())
        .flatMap(Lowest::requests)
        .filter(request -> seen.add(Event.origin(request.form().input(), request.line())))
        .toList();
  }

  /** Those of the clients and of the sizes. */
  public List<HttpRequest> inOrder() {
    return inOrder(Stream.concat(ofClients().stream(), ofSizes().stream()).distinct().toList());
  }

  /** In order of time, and once where two exports hold one. */
  static List<HttpRequest> inOrder(List<HttpRequest> requests) {
    Map<List<?>, Integer> inputs = new HashMap<>();
    return requests.stream()
        .sorted(BY_TIME)
        .filter(
            request ->
                inputs.computeIfAbsent(
                        Arrays.asList(
                            request.timeMicros(),
                            request.client(),
                            request.form().stem(),
                            request.number(),
                            request.rangeStart()),
                        unused -> request.form().input())
                    == request.form().input())
        .toList();
  }

  public List<HttpRequest> ofClients() {
    return byClient.values().stream().flatMap(Lowest::requests).toList();
  }

  List<HttpRequest> ofSizes() {
    return bySize.values().stream().flatMap(Lowest::requests).toList();
  }

  /** Keeps the earliest requests of the lowest keys. */
  private static final class Lowest {
    private final int most;
    private final int mostOfAKey;
    private final List<Keyed> kept = new ArrayList<>();
    private long highest = Long.MAX_VALUE;

    /** For each key that has its fill, the time after which no request can count. */
    private final Long2LongOpenHashMap fullAt = new Long2LongOpenHashMap();

    private record Keyed(long key, long startMicros, HttpRequest request) {
      static int compare(Keyed left, Keyed right) {
        int order =
            left.key != right.key
                ? Long.compare(left.key, right.key)
                : Long.compare(left.startMicros, right.startMicros);
        return order != 0 ? order : BY_TIME.compare(left.request, right.request);
      }
    }

    Lowest(int most, int mostOfAKey) {
      this.most = most;
      this.mostOfAKey = mostOfAKey;
    }

    void offer(long key, HttpRequest request) {
      if (key <= highest && request.startMicros() <= fullAt.getOrDefault(key, Long.MAX_VALUE)) {
        kept.add(new Keyed(key, request.startMicros(), request));
        if (kept.size() >= 2 * most) {
          prune();
        }
      }
    }

    Stream<HttpRequest> requests() {
      prune();
      return kept.stream().map(Keyed::request);
    }

    private void prune() {
      kept.sort(Keyed::compare);
      int size = 0;
      fullAt.clear();
      for (int i = 0; i < kept.size() && size < most; i++) {
        if (size < mostOfAKey || kept.get(size - mostOfAKey).key() != kept.get(i).key()) {
          kept.set(size++, kept.get(i));
        } else {
          fullAt.put(kept.get(i).key(), kept.get(size - 1).request().startMicros());
        }
      }
      kept.subList(size, kept.size()).clear();
      highest = size == most ? kept.get(size - 1).key() : Long.MAX_VALUE;
    }
  }
}
