package dev.playhead.workload.twin;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Keeps counts apart for the most requested videos and for each kind of video. A video is drawn
 * from the narrowest that has seen enough.
 */
final class Pools<T extends Pools.Pool<T>> implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int OWN_VIDEOS = 100;
  private static final int ENOUGH_SESSIONS = 30;

  /** Kinds are from 0, and videos below it. */
  private final Map<Integer, T> pools = new HashMap<>();

  /** Counts that add up. */
  interface Pool<T> extends Serializable {
    long sessions();

    void add(T other);
  }

  /** Those that learn from a video. Its kinds come narrowest first. */
  List<T> learners(int rank, Supplier<T> empty, int... kinds) {
    return keys(rank, kinds)
        .mapToObj(key -> pools.computeIfAbsent(key, unused -> empty.get()))
        .toList();
  }

  /** For a video that has been learned from. */
  T narrowest(int rank, int... kinds) {
    List<T> candidates = keys(rank, kinds).mapToObj(pools::get).toList();
    return candidates.stream()
        .filter(pool -> pool.sessions() >= ENOUGH_SESSIONS)
        .findFirst()
        .orElse(candidates.get(candidates.size() - 1));
  }

  void add(Pools<T> other) {
    other.pools.forEach(
        (key, theirs) ->
            pools.merge(
                key,
                theirs,
                (mine, more) -> {
                  mine.add(more);
                  return mine;
                }));
  }

  private static IntStream keys(int rank, int... kinds) {
    return IntStream.concat(
        rank < OWN_VIDEOS ? IntStream.of(-1 - rank) : IntStream.empty(), Arrays.stream(kinds));
  }
}
