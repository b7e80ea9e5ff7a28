package dev.playhead.media.learn;

import dev.playhead.trace.Digests;
import dev.playhead.trace.HttpRequest;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A bounded sample of requests, the same in whatever order or parts they come. For each depth of
 * path it holds the first requests of some clients, which show how players go on, and some requests
 * of equal sizes, which show what objects share.
 */
public final class RequestSample implements Consumer<HttpRequest> {
  private static final int DEPTHS = 12;
  private static final int MOST_REQUESTS = 16_000;
  private static final int MOST_OF_A_CLIENT = 8000;
  private static final int MOST_SIZED = 3000;
  private static final int MOST_OF_A_SIZE = 4;

  private static final Comparator<HttpRequest> BY_TIME =
      Comparator.comparingLong(HttpRequest::startMicros)
          .thenComparing(HttpRequest::url)
          .thenComparingInt(HttpRequest::input)
          .thenComparingLong(HttpRequest::line);

  private final Map<Integer, Lowest> byClient = new TreeMap<>();
  private final Map<Integer, Lowest> bySize = new TreeMap<>();

  @Override
  public void accept(HttpRequest request) {
    // Robots do not behave as players do.
    if (request.robot()) {
      return;
    }
    String url = request.url();
    int depth = 0;
    for (int i = 0; i < url.length() && url.charAt(i) != '?' && depth < DEPTHS; i++) {
      depth += url.charAt(i) == '/' ? 1 : 0;
    }
    byClient
        .computeIfAbsent(depth, unused -> new Lowest(MOST_REQUESTS, MOST_OF_A_CLIENT))
        .offer(
            Digests.of(
                request.session() == null || request.device() != null
                    ? request.viewer()
                    : request.client()),
            request);
    if (request.size() > 0) {
      bySize
          .computeIfAbsent(depth, unused -> new Lowest(MOST_SIZED, MOST_OF_A_SIZE))
          .offer(Digests.mix(request.size()), request);
    }
  }

  /**
   * All that it holds. Samples of parts of a log add up to that of the whole, if these are given to
   * one.
   */
  public List<HttpRequest> requests() {
    return Stream.concat(ofClients().stream(), ofSizes().stream()).distinct().toList();
  }

  /** The same in order of time, and once where two exports hold one. */
  public List<HttpRequest> inOrder() {
    Map<List<?>, Integer> inputs = new HashMap<>();
    return requests().stream()
        .sorted(BY_TIME)
        .filter(
            request ->
                inputs.computeIfAbsent(
                        Arrays.asList(
                            request.timeMicros(),
                            request.client(),
                            request.url(),
                            request.rangeStart()),
                        unused -> request.input())
                    == request.input())
        .toList();
  }

  List<HttpRequest> ofClients() {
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

    private record Keyed(long key, HttpRequest request) {}

    Lowest(int most, int mostOfAKey) {
      this.most = most;
      this.mostOfAKey = mostOfAKey;
    }

    void offer(long key, HttpRequest request) {
      if (key <= highest && request.startMicros() <= fullAt.getOrDefault(key, Long.MAX_VALUE)) {
        kept.add(new Keyed(key, request));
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
      kept.sort(Comparator.comparingLong(Keyed::key).thenComparing(Keyed::request, BY_TIME));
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
