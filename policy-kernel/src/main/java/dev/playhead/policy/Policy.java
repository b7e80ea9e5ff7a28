package dev.playhead.policy;

/**
 * Decides what stays in a cache. The engine looks blocks up, counts hits and enforces the capacity.
 *
 * <p>Each request is one call of {@link #onHit} or {@link #onMiss}. After a miss the engine calls
 * {@link #evict} until the block fits, then {@link #onInsert}. A block that is not admitted, or is
 * heavier than the whole cache, gets {@code onMiss} alone. Blocks are numbered from 0 to {@link
 * Blocks#count()}, so arrays can hold their state. One thread makes all calls.
 */
public interface Policy {
  void onHit(int block);

  default void onMiss(int block) {}

  /** Forgets a cached block and returns it, or returns {@code incoming} to leave that uncached. */
  int evict(int incoming);

  void onInsert(int block);
}
