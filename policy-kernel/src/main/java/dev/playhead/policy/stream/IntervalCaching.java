package dev.playhead.policy.stream;

import dev.playhead.flat.OrderedBits;
import dev.playhead.policy.Blocks;
import dev.playhead.policy.Cache;
import dev.playhead.policy.Parameter;
import dev.playhead.policy.PolicyType;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Interval caching (Dan and Sitaram, 1993) and its two variants. An interval is the gap between a
 * stream and the one ahead; the shortest that fit are admitted whole, and hold each block that
 * their leader reads until their follower has read it. All other blocks lie on a free list.
 *
 * <p>An interval whose leader has left lives on while it holds blocks. Sizes are measured anew only
 * when they are off by two blocks, since a gap wavers by one as its two streams take turns.
 */
final class IntervalCaching implements TitlePolicy {
  private static final Parameter REUSE =
      Parameter.flag("reuse", true, "a block still on the free list is a hit");

  static final PolicyType IC =
      new PolicyType(
          "ic",
          "Caches the shortest gaps between streams that fit, whole.",
          "Dan and Sitaram 1993",
          PolicyType.Needs.STREAMS,
          (cache, arguments) -> new IntervalCaching(cache, Variant.PLAIN, arguments.flag(REUSE)),
          REUSE);
  static final PolicyType ICC =
      new PolicyType(
          "icc",
          "Interval caching in which a new interval takes back its freed blocks.",
          "Cho and Bahn 2011",
          PolicyType.Needs.STREAMS,
          (cache, arguments) -> new IntervalCaching(cache, Variant.COLLECTING, true));
  static final PolicyType GIC =
      new PolicyType(
          "gic",
          "Interval caching that also keeps short videos whole.",
          "Dan and Sitaram 1996",
          PolicyType.Needs.STREAMS,
          (cache, arguments) ->
              new IntervalCaching(cache, Variant.GENERALIZED, arguments.flag(REUSE)),
          REUSE);

  private enum Variant {
    PLAIN,
    COLLECTING,
    GENERALIZED
  }

  private static final int NONE = OrderedBits.NONE;

  private final Cache cache;
  private final Variant variant;
  private final boolean reuse;
  private final StreamIndex<Interval> index;
  private final Reservations admission;
  private final @Nullable ShortVideos shortVideos;
  private final OrderedBits held;
  private final FreeList free;
  private final IntArrayList released = new IntArrayList();
  private final IntConsumer applyAdmission = this::apply;
  private boolean unbalanced;

  /** The id of the stream that is making a request. */
  private int current;

  private int requested = NONE;

  private static final class Interval extends StreamNode {
    /** A stream's gap when it was last measured, or NONE if it has no interval. */
    long measured;

    /** What has been requested of a head's video. */
    long requests;

    long weight;

    Interval(int id) {
      super(id);
    }
  }

  private IntervalCaching(Cache cache, Variant variant, boolean reuse) {
    Blocks blocks = cache.blocks();
    this.cache = cache;
    this.variant = variant;
    this.reuse = reuse;
    index = new StreamIndex<>(blocks, Interval::new);
    admission = new Reservations(cache.capacity());
    shortVideos = variant == Variant.GENERALIZED ? new ShortVideos(blocks, admission) : null;
    held = new OrderedBits(blocks.count());
    free = new FreeList(blocks.count(), variant == Variant.COLLECTING);
  }

  @Override
  public void onRequest(long timeMicros, int stream, int block) {
    Interval node = index.node(stream);
    current = node.id;
    requested = block;
    StreamIndex.Move move = StreamIndex.classify(node, block);
    boolean arrives = move == StreamIndex.Move.ARRIVE;
    Interval head =
        index.byId(move == StreamIndex.Move.STEP ? node.video : cache.blocks().rendition(block));
    head.requests++;
    head.weight += cache.weight(block);
    if (move == StreamIndex.Move.STEP) {
      index.step(node);
      measureIfDrifted(node);
      measureIfDrifted(index.behind(node));
    } else if (arrives) {
      index.arrive(node, block);
      startInterval(node);
    } else if (move == StreamIndex.Move.JUMP) {
      jump(node, block);
    }
    int arrivedAt = NONE;
    if (shortVideos != null) {
      shortVideos.see(node.video, node.position);
      if (arrives && !cache.blocks().accompanies(node.video)) {
        arrivedAt = cache.blocks().title(node.video);
        announceArrival(shortVideos, timeMicros, arrivedAt);
      }
      unbalanced |= shortVideos.age(timeMicros);
    }
    if (unbalanced) {
      rebalance(arrivedAt);
    }
  }

  @Override
  public void onStreamEnd(int stream) {
    Interval node = index.node(stream);
    requested = NONE;
    releaseStretch(node);
    admission.remove(node.id);
    measure(index.leave(node));
    rebalance(NONE);
  }

  @Override
  public void onHit(int block) {
    free.remove(block);
    if (!hold(block)) {
      held.remove(block);
      discard(block);
    }
  }

  @Override
  public int evict(int incoming) {
    return free.isEmpty() ? incoming : free.removeOldest();
  }

  @Override
  public void onInsert(int block) {
    if (!hold(block)) {
      discard(block);
    }
  }

  /** Holds the requested block if an admitted interval covers it. */
  private boolean hold(int block) {
    StreamNode node = index.byId(current);
    boolean covered =
        admission.holds(index.follower(node).id)
            || (shortVideos != null && admission.holds(node.video));
    if (covered) {
      held.add(block);
    }
    return covered;
  }

  /** A viewer may come to any rendition of the title that has been requested so far. */
  private void announceArrival(ShortVideos videos, long timeMicros, int title) {
    for (int video = title; video >= 0; video = cache.blocks().nextRendition(video)) {
      if (index.byId(video).requests > 0) {
        videos.arrive(timeMicros, video, meanWeight(video));
      }
    }
  }

  private void jump(Interval node, int block) {
    releaseStretch(node);
    Interval left = index.jump(node, block);
    startInterval(node);
    measure(left);
  }

  private void startInterval(Interval node) {
    releaseStretch(node);
    measure(node);
    measure(index.behind(node));
  }

  private long gap(StreamNode node) {
    if (node.ahead != null) {
      return node.gap(NONE);
    }
    // A video that is held whole needs no second reservation.
    int tail = admission.holds(node.video) ? NONE : index.lastIn(held, node);
    return tail == NONE ? NONE : node.gap(cache.blocks().position(tail));
  }

  private void measureIfDrifted(Interval node) {
    // Only a stream ahead can start an interval, and its arrival is measured.
    if (!node.isHead() && node.measured != NONE) {
      long gap = gap(node);
      if (Math.abs(gap - node.measured) > 1 || gap == NONE) {
        measure(node);
      }
    }
  }

  private void measure(Interval node) {
    if (node.isHead()) {
      return;
    }
    unbalanced = true;
    node.measured = gap(node);
    if (node.measured == NONE) {
      admission.remove(node.id);
    } else {
      long size = Math.max(1, node.measured) * meanWeight(node.video);
      admission.put(node.id, (double) size, size, node.serial);
    }
  }

  private long meanWeight(int video) {
    return index.byId(video).weight / index.byId(video).requests;
  }

  /** {@code arrivedAt} is a title that may have lost whole-video intervals, or NONE. */
  private void rebalance(int arrivedAt) {
    unbalanced = false;
    admission.rebalance(applyAdmission);
    for (int video = arrivedAt; video >= 0; video = cache.blocks().nextRendition(video)) {
      apply(video);
    }
    freeReleased();
  }

  private void apply(int id) {
    StreamNode node = index.byId(id);
    if (!admission.holds(id)) {
      release(node);
    } else if (variant == Variant.COLLECTING && node.ahead != null) {
      free.reclaim(node.block, index.stretchEnd(node), held);
    }
  }

  private void releaseStretch(StreamNode node) {
    release(node);
    freeReleased();
  }

  /**
   * Lets go of what the interval held, unless another covers it. A head stands for its whole video.
   */
  private void release(StreamNode node) {
    int video = node.video;
    if (admission.holds(video)) {
      return;
    }
    boolean whole = node.isHead();
    int last = whole ? cache.blocks().first(video + 1) - 1 : index.stretchEnd(node);
    for (int block = held.highest(node.block, last);
        block != NONE;
        block = held.highest(node.block, block - 1)) {
      if (block != requested && !(whole && admission.holds(index.owner(video, block).id))) {
        held.remove(block);
        released.add(block);
      }
    }
  }

  /** The blocks furthest into their video are overwritten first. */
  private void freeReleased() {
    Arrays.sort(released.elements(), 0, released.size());
    while (!released.isEmpty()) {
      discard(released.popInt());
    }
  }

  private void discard(int block) {
    if (reuse) {
      free.add(block);
    } else {
      cache.drop(block);
    }
  }
}
