package dev.playhead.replay.cache;

import dev.playhead.flat.Bits;
import dev.playhead.policy.Blocks;
import dev.playhead.policy.Cache;
import dev.playhead.policy.Lookahead;
import dev.playhead.replay.requests.BlockMap;
import dev.playhead.replay.requests.Trace;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.jspecify.annotations.Nullable;

/** Which blocks the cache holds. It refuses any change that a correct policy cannot ask for. */
final class CachedBlocks implements Cache {
  private final Trace trace;
  private final BlockMap blocks;
  private final LoopIndicatorLog indicators;
  private final Bits resident;

  /** Null where every block weighs 1. */
  final long @Nullable [] weights;

  private long capacity;

  /** What is used when the cache is full of equal blocks, or -1 if it never is. */
  private long fullOfEquals;

  private long used;

  private final @Nullable SecondHit admission;

  /** Which of the latest batch's misses were not stored, ascending. */
  final IntArrayList declined = new IntArrayList();

  CachedBlocks(Trace trace, Capacity size, LoopIndicatorLog indicators, boolean secondHit) {
    this.trace = trace;
    this.indicators = indicators;
    blocks = trace.blocks();
    resident = new Bits(blocks.count());
    // Equal blocks weigh 1 whatever the unit, so a size in bytes equals its size in blocks.
    weights = size.inBytes() ? blocks.unequalBytes() : null;
    capacity =
        size.inBytes() && weights == null ? size.amount() / blocks.commonBytes() : size.amount();
    fullOfEquals = weights == null && capacity > 0 ? capacity : -1;
    admission = secondHit ? new SecondHit(blocks.count(), capacity) : null;
  }

  @Override
  public Blocks blocks() {
    return blocks;
  }

  @Override
  public long capacity() {
    return capacity;
  }

  @Override
  public long used() {
    return used;
  }

  @Override
  public long weight(int block) {
    return weights == null ? 1 : weights[block];
  }

  @Override
  public boolean contains(int block) {
    return resident.get(block);
  }

  @Override
  public void drop(int block) {
    clear(block);
    used -= weight(block);
  }

  @Override
  public Lookahead future() {
    return trace.lookahead();
  }

  @Override
  public void indicate(long timeMicros, int video, double delta, boolean underLru) {
    indicators.add(timeMicros, video, delta, underLru);
  }

  /** From now on everything fits. */
  void liftCapacity() {
    capacity = Long.MAX_VALUE;
    fullOfEquals = -1;
  }

  /** Whether the cache is full of equal blocks. */
  boolean isOneInOneOut() {
    return used == fullOfEquals;
  }

  /** Whether a missed block may be offered to the policy. */
  boolean admits(int block) {
    return admission == null || admission.admits(block, weight(block));
  }

  void replace(int victim, int block) {
    clear(victim);
    resident.set(block);
  }

  void insert(int block, long weight) {
    resident.set(block);
    used += weight;
  }

  /** Counts the cached blocks afresh. */
  void checkInvariants() {
    long counted = resident.members().mapToLong(this::weight).sum();
    if (counted != used || used > capacity) {
      throw new IllegalStateException(
          "The cache holds " + counted + ", counts " + used + " and has room for " + capacity);
    }
  }

  private void clear(int block) {
    if (block < 0 || !resident.get(block)) {
      throw new IllegalStateException(
          "The policy gave up block " + block + ", which is not in the cache");
    }
    resident.clear(block);
  }
}
