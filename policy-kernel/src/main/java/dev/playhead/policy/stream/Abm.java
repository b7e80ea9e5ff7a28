package dev.playhead.policy.stream;

import dev.playhead.flat.OrderedBits;
import dev.playhead.flat.Queues;
import dev.playhead.policy.Arguments;
import dev.playhead.policy.Blocks;
import dev.playhead.policy.Cache;
import dev.playhead.policy.Parameter;
import dev.playhead.policy.PolicyType;
import dev.playhead.policy.StreamPolicy;

/**
 * Adaptive Buffer cache Management (Ryu, Cho, Won and Koh, 2002). Each video starts under DISTANCE,
 * moves with its blocks to an LRU manager while its looping indicator is at the threshold or above,
 * and back when it falls. The manager that holds more per stream gives up the victim.
 */
final class Abm implements StreamPolicy {
  private static final Parameter THRESHOLD =
      Parameter.number(
          "threshold", 0.01, 0, 1, "δ*, the looping indicator from which LRU manages a video");
  private static final Parameter PERIOD =
      Parameter.number("period", 100, 0.001, 1e9, "θ, seconds between updates of the indicator");
  private static final Parameter WINDOW =
      Parameter.number("window", 3000, 0.001, 1e9, "W, seconds that the indicator covers");

  static final PolicyType TYPE =
      new PolicyType(
          "abm",
          "LRU for videos in which viewers loop, DISTANCE for the others.",
          "Ryu, Cho, Won and Koh 2002",
          PolicyType.Needs.STREAMS,
          Abm::new,
          THRESHOLD,
          PERIOD,
          WINDOW);

  private final Cache cache;
  private final double threshold;
  private final PeriodCounter ticker;
  private final LoopIndicator indicator;
  private final Distance distance;
  private final StreamIndex<RankedStretch> index;
  private final Queues.Queue recency;
  private final OrderedBits lruBlocks;
  private final boolean[] underLru;
  private final int[] cachedBlocks;
  private long lruWeight;
  private int lruStreams;
  private int streams;
  private int video;

  private Abm(Cache cache, Arguments arguments) {
    Blocks blocks = cache.blocks();
    this.cache = cache;
    threshold = arguments.number(THRESHOLD);
    ticker = new PeriodCounter(arguments.number(PERIOD));
    indicator =
        new LoopIndicator(
            blocks.videos(), (long) Math.ceil(arguments.number(WINDOW) / arguments.number(PERIOD)));
    distance = new Distance(cache);
    index = distance.index;
    recency = new Queues.Queue(new Queues(blocks.count()));
    lruBlocks = new OrderedBits(blocks.count());
    underLru = new boolean[blocks.videos()];
    cachedBlocks = new int[blocks.videos()];
  }

  @Override
  public void onRequest(long timeMicros, int stream, int block) {
    long periods = ticker.advance(timeMicros);
    if (periods > 0) {
      indicator.close(periods).forEach(this::assign);
    }
    StreamNode node = index.node(stream);
    if (node.serial == 0) {
      video = cache.blocks().video(block);
      countStreams(video, 1);
    } else {
      video = node.video;
      observe(node, block);
    }
    distance.onRequest(timeMicros, stream, block);
  }

  @Override
  public void onStreamEnd(int stream) {
    countStreams(index.node(stream).video, -1);
    distance.onStreamEnd(stream);
  }

  @Override
  public void onHit(int block) {
    if (underLru[video]) {
      recency.remove(block);
      recency.add(block);
    }
  }

  @Override
  public int evict(int incoming) {
    int victim;
    if (lruHoldsMorePerStream()) {
      victim = recency.takeOldest();
      lruBlocks.remove(victim);
      lruWeight -= cache.weight(victim);
    } else if (!underLru[video] && distance.wouldGoFirst()) {
      return incoming;
    } else {
      victim = distance.evictTop();
    }
    cachedBlocks[cache.blocks().video(victim)]--;
    return victim;
  }

  @Override
  public void onInsert(int block) {
    cachedBlocks[video]++;
    if (underLru[video]) {
      addToLru(block);
    } else {
      distance.onInsert(block);
    }
  }

  /**
   * Equation 1: a jump back is an effective loop if the stream's share of the video's blocks covers
   * it.
   */
  private void observe(StreamNode node, int block) {
    int at = node.block;
    if (block == at + 1 && block <= node.runEnd) {
      indicator.countSequential(video);
    } else if (block < at) {
      long length = node.position + 1 - cache.blocks().position(block);
      if (length <= cachedBlocks[video] / index.streamsOn(video)) {
        indicator.countEffectiveLoop(video);
      }
    }
  }

  private boolean lruHoldsMorePerStream() {
    long distanceWeight = cache.used() - lruWeight;
    return distanceWeight == 0
        || (double) lruWeight * (streams - lruStreams) > (double) distanceWeight * lruStreams;
  }

  private void countStreams(int video, int change) {
    streams += change;
    lruStreams += underLru[video] ? change : 0;
  }

  private void assign(int video) {
    boolean looping = indicator.delta(video) >= threshold;
    cache.indicate(ticker.lastTickMicros(), video, indicator.delta(video), looping);
    if (looping == underLru[video]) {
      return;
    }
    underLru[video] = looping;
    lruStreams += (looping ? 1 : -1) * index.streamsOn(video);
    if (looping) {
      distance.surrender(video, this::addToLru);
    } else {
      lruBlocks.drain(
          cache.blocks().first(video) - 1,
          cache.blocks().first(video + 1) - 1,
          block -> {
            recency.remove(block);
            lruWeight -= cache.weight(block);
            distance.adopt(video, block);
          });
    }
  }

  private void addToLru(int block) {
    recency.add(block);
    lruBlocks.add(block);
    lruWeight += cache.weight(block);
  }
}
