package dev.playhead.policy.general;

import dev.playhead.flat.Queues;
import dev.playhead.policy.Arguments;
import dev.playhead.policy.Cache;
import dev.playhead.policy.Forgetful;
import dev.playhead.policy.Parameter;
import dev.playhead.policy.PolicyType;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.List;

/**
 * W-TinyLFU (Einziger, Friedman and Manes, 2017). A block leaving a small LRU window enters the
 * segmented main cache only if it was requested more often of late than the block it would replace.
 *
 * <p>The sketch of counts is halved after each sample.
 */
final class WTinyLfu implements Forgetful {
  private static final Parameter WINDOW_SHARE =
      Parameter.number("window", 0.01, 0, 1, "share of the cache for the window");
  private static final Parameter PROTECTED_SHARE =
      Parameter.number("protected", 0.8, 0, 1, "share of the main cache for blocks that were hit");
  private static final Parameter SAMPLE =
      Parameter.number(
          "sample", 10, 1, 1000, "requests between halvings, as a multiple of the cache");

  static final PolicyType TYPE =
      new PolicyType(
              "wtinylfu",
              "An LRU window in front of a cache that admits by recent frequency.",
              "Einziger, Friedman and Manes 2017",
              PolicyType.Needs.NOTHING,
              WTinyLfu::new,
              WINDOW_SHARE,
              PROTECTED_SHARE,
              SAMPLE)
          .costing(6)
          // One victim that keeps winning holds a whole cache up, and a small one for less long.
          .biasedInSamples(0.01);

  private final Cache cache;
  private final long windowLimit;
  private final long mainLimit;
  private final long protectedLimit;
  private final long sampleWeight;
  private final BlockQueue window;
  private final BlockQueue probation;
  private final BlockQueue guarded;

  private final FrequencySketch sketch = new FrequencySketch();
  private int cachedBlocks;
  private int lastVictim = Queues.NONE;
  private long sampled;

  private WTinyLfu(Cache cache, Arguments arguments) {
    this.cache = cache;
    windowLimit = Math.max(1, (long) (cache.capacity() * arguments.number(WINDOW_SHARE)));
    mainLimit = cache.capacity() - windowLimit;
    protectedLimit = (long) (mainLimit * arguments.number(PROTECTED_SHARE));
    sampleWeight = (long) (cache.capacity() * arguments.number(SAMPLE));
    Queues lists = new Queues(cache.blocks().count());
    window = new BlockQueue(lists, cache);
    probation = new BlockQueue(lists, cache);
    guarded = new BlockQueue(lists, cache);
  }

  @Override
  public void onHit(int block) {
    count(block);
    if (window.contains(block)) {
      window.leave(block);
      window.enter(block);
      return;
    }
    (probation.contains(block) ? probation : guarded).leave(block);
    guarded.enter(block);
    while (guarded.weight() > protectedLimit) {
      guarded.passOldest(probation);
    }
  }

  @Override
  public void onMiss(int block) {
    count(block);
  }

  @Override
  public int evict(int incoming) {
    long room = windowLimit - cache.weight(incoming);
    drainWindow(room);
    BlockQueue main = probation.isEmpty() ? guarded : probation;
    boolean candidateLoses =
        main.isEmpty()
            || (window.weight() > room
                && !window.isEmpty()
                && !sketch.exceeds(key(window.oldest()), victimFrequency(main.oldest())));
    cachedBlocks--;
    lastVictim = candidateLoses ? lastVictim : Queues.NONE;
    return (candidateLoses ? window : main).dropOldest();
  }

  @Override
  public void onInsert(int block) {
    drainWindow(windowLimit - cache.weight(block));
    window.enter(block);
    sketch.fit(++cachedBlocks);
  }

  @Override
  public void forget(IntSet blocks) {
    List.of(window, probation, guarded).forEach(list -> list.leaveAll(blocks));
    cachedBlocks -= blocks.size();
    lastVictim = Queues.NONE;
  }

  /** Moves the window's overflow to the main cache for as long as that has room. */
  private void drainWindow(long room) {
    while (window.weight() > Math.max(0, room)
        && probation.weight() + guarded.weight() + cache.weight(window.oldest()) <= mainLimit) {
      window.passOldest(probation);
    }
  }

  private void count(int block) {
    sketch.increment(key(block));
    sampled += cache.weight(block);
    if (sampled >= sampleWeight) {
      sampled = 0;
      sketch.halve();
    }
  }

  /** A victim that keeps winning is asked about again and again. */
  private int victimFrequency(int victim) {
    if (victim != lastVictim) {
      lastVictim = victim;
      sketch.watch(key(victim));
    }
    return sketch.watchedEstimate();
  }

  private long key(int block) {
    return cache.blocks().digest(block);
  }
}
