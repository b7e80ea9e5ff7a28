package dev.playhead.policy.stream;

import dev.playhead.flat.OrderedBits;
import dev.playhead.policy.Blocks;
import dev.playhead.policy.Cache;
import java.util.function.IntConsumer;

/**
 * A policy that ranks the stretches of a {@link StreamIndex} and evicts the last cached block of
 * the one that ranks highest. A block that would join that stretch, or a higher one, is not cached
 * at all.
 *
 * <p>Only stretches with cached blocks have a rank. One is ranked anew when its ends or its blocks
 * change.
 */
abstract class StretchPolicy implements TitlePolicy {
  /** Above the rank of any stream's stretch, and small enough to add a request count exactly. */
  static final double HEAD_RANK = 0x1p52;

  private static final int NONE = OrderedBits.NONE;

  final Cache cache;
  final StreamIndex<RankedStretch> index;
  private final OrderedBits cached;
  private final StretchRanking ranking;
  private long clock;

  /** The id of the stream that is making a request. */
  private int current;

  StretchPolicy(Cache cache) {
    this.cache = cache;
    index = new StreamIndex<>(cache.blocks(), RankedStretch::new);
    cached = new OrderedBits(cache.blocks().count());
    ranking = new StretchRanking(index);
  }

  /**
   * How soon the stretch should lose its last cached block, which lies at the position {@code
   * tail}.
   */
  abstract double rank(RankedStretch stretch, long tail);

  @Override
  public void onRequest(long timeMicros, int stream, int block) {
    RankedStretch node = index.node(stream);
    current = node.id;
    StreamIndex.Move move = StreamIndex.classify(node, block);
    if (move == StreamIndex.Move.STEP) {
      step(node, block);
    } else if (move != StreamIndex.Move.STAY) {
      place(timeMicros, node, block, move);
    }
  }

  @Override
  public void onStreamEnd(int stream) {
    RankedStretch node = index.node(stream);
    ranking.remove(node);
    reshape(index.leave(node));
  }

  @Override
  public void onHit(int block) {}

  @Override
  public int evict(int incoming) {
    return wouldGoFirst() ? incoming : evictTop();
  }

  @Override
  public void onInsert(int block) {
    cached.add(block);
    RankedStretch node = index.byId(current);
    setTail(index.follower(node), block, node.position);
  }

  /** Whether the stretch that the requested block would join ranks no lower than the top one. */
  final boolean wouldGoFirst() {
    RankedStretch node = index.byId(current);
    RankedStretch owner = index.follower(node);
    RankedStretch top = ranking.top();
    if (top.id == owner.id) {
      return true;
    }
    double rank = rank(owner, node.position);
    return rank > top.rank || (rank == top.rank && owner.serial > top.serial);
  }

  /**
   * A viewer has come to the title that has this rendition, and no stretch has been ranked since.
   */
  void onArrival(long timeMicros, int video) {}

  final int evictTop() {
    RankedStretch top = ranking.top();
    int victim = top.tail;
    cached.remove(victim);
    setTail(top, cached.highest(top.block, victim));
    return victim;
  }

  /** Ranks every head that has cached blocks anew. */
  final void rankHeads() {
    ranking.heads().forEach(this::rerank);
  }

  final void rerank(RankedStretch stretch) {
    if (stretch.tail != NONE) {
      ranking.put(stretch, rank(stretch, stretch.tailPosition));
    }
  }

  /** Takes charge of a block that is in the cache. */
  final void adopt(int video, int block) {
    cached.add(block);
    RankedStretch owner = index.owner(video, block);
    setTail(owner, Math.max(block, owner.tail));
  }

  /** Gives up all cached blocks of the video, from last to first. */
  final void surrender(int video, IntConsumer receiver) {
    for (RankedStretch node = index.byId(video); node != null; node = index.ahead(node)) {
      setTail(node, NONE);
    }
    cached.drain(index.byId(video).block, cache.blocks().first(video + 1) - 1, receiver);
  }

  private void step(RankedStretch node, int block) {
    index.step(node);
    if (node.tail == block) {
      setTail(node, NONE);
    }
    rerank(node);
    RankedStretch behind = index.behind(node);
    stamp(behind);
    // The engine is about to read its own bit, so that one costs no further access to memory.
    if (cache.contains(block) && cached.contains(block)) {
      behind.tail = block;
      behind.tailPosition = node.position;
    }
    rerank(behind);
  }

  private void place(long timeMicros, RankedStretch node, int block, StreamIndex.Move move) {
    if (move == StreamIndex.Move.JUMP) {
      reshape(index.jump(node, block));
    } else {
      index.arrive(node, block);
      announceArrival(timeMicros, node.video);
    }
    reshape(node);
    reshape(index.behind(node));
  }

  private void announceArrival(long timeMicros, int video) {
    Blocks blocks = cache.blocks();
    if (!blocks.accompanies(video)) {
      for (int each = blocks.title(video); each >= 0; each = blocks.nextRendition(each)) {
        onArrival(timeMicros, each);
      }
    }
  }

  private void reshape(RankedStretch node) {
    stamp(node);
    setTail(node, index.lastIn(cached, node));
  }

  /** Only a head's stamp is ever read, and a test for that would cost more than the stamp. */
  private void stamp(RankedStretch node) {
    clock += node.serial >>> 63;
    node.moved = clock;
  }

  private void setTail(RankedStretch node, int tail) {
    if (tail == NONE) {
      node.tail = NONE;
      node.rank = RankedStretch.UNRANKED;
    } else {
      setTail(node, tail, cache.blocks().position(tail));
    }
  }

  private void setTail(RankedStretch node, int tail, long position) {
    node.tail = tail;
    node.tailPosition = position;
    ranking.put(node, rank(node, position));
  }
}
