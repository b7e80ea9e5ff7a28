package dev.playhead.policy.stream;

import dev.playhead.flat.OrderedBits;
import dev.playhead.flat.Queues;
import dev.playhead.policy.Arguments;
import dev.playhead.policy.Blocks;
import dev.playhead.policy.Cache;
import dev.playhead.policy.Parameter;
import dev.playhead.policy.PolicyType;

/**
 * Adaptive Buffer cache Management (Ryu, Cho, Won and Koh, 2002). Each video starts under DISTANCE,
 * moves with its blocks to an LRU manager while its looping indicator is at the threshold or above,
 * and back when it falls. The manager that holds more per stream gives up the victim.
 *
 * <p>In the paper's terms, a <em>loop</em> is a jump back to watch a stretch again. It is
 * <em>effective</em> if the stretch is no longer than the video's cached blocks for each of its
 * viewers, so that LRU would still hold it. The <em>looping indicator</em> δ is the share of
 * effective loops among those and the sequential requests of the last W seconds. Every θ seconds it
 * is compared with the threshold δ*. A <em>manager</em> is one of the two policies, with the blocks
 * of its videos.
 *
 * <p>The paper's video is a title with all its renditions. Its viewers are the streams on the
 * picture, and they are followed by position, so a change of rendition is a step like any other.
 */
final class Abm implements TitlePolicy {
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
  private final Blocks blocks;
  private final double threshold;
  private final PeriodCounter ticker;
  private final LoopIndicator indicator;
  private final Distance distance;
  private final StreamIndex<RankedStretch> index;
  private final Queues.Queue recency;
  private final OrderedBits lruBlocks;

  // By title. Only the picture's blocks and streams count.
  private final boolean[] underLru;
  private final int[] cachedBlocks;
  private final int[] viewers;

  private long lruWeight;
  private int lruStreams;
  private int streams;

  // Of the block being requested.
  private int title;
  private boolean isPicture;

  private Abm(Cache cache, Arguments arguments) {
    blocks = cache.blocks();
    this.cache = cache;
    threshold = arguments.number(THRESHOLD);
    ticker = new PeriodCounter(arguments.number(PERIOD));
    indicator =
        new LoopIndicator(
            blocks.renditions(),
            (long) Math.ceil(arguments.number(WINDOW) / arguments.number(PERIOD)));
    distance = new Distance(cache);
    index = distance.index;
    recency = new Queues.Queue(new Queues(blocks.count()));
    lruBlocks = new OrderedBits(blocks.count());
    underLru = new boolean[blocks.renditions()];
    cachedBlocks = new int[blocks.renditions()];
    viewers = new int[blocks.renditions()];
  }

  @Override
  public void onRequest(long timeMicros, int stream, int block) {
    long periods = ticker.advance(timeMicros);
    if (periods > 0) {
      indicator.close(periods).forEach(this::assign);
    }
    StreamNode node = index.node(stream);
    int rendition = node.serial == 0 ? blocks.rendition(block) : node.video;
    title = blocks.title(rendition);
    isPicture = !blocks.accompanies(rendition);
    if (node.serial == 0) {
      countStreams(rendition, 1);
    } else if (isPicture) {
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
    if (underLru[title]) {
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
    } else if (!underLru[title] && distance.wouldGoFirst()) {
      return incoming;
    } else {
      victim = distance.evictTop();
    }
    int rendition = blocks.rendition(victim);
    cachedBlocks[blocks.title(rendition)] -= blocks.accompanies(rendition) ? 0 : 1;
    return victim;
  }

  @Override
  public void onInsert(int block) {
    cachedBlocks[title] += isPicture ? 1 : 0;
    if (underLru[title]) {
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
    boolean steps = block == node.block + 1 && block <= node.runEnd;
    long length = steps ? 0 : node.position + 1 - blocks.position(block);
    if (length == 0) {
      indicator.countSequential(title);
    } else if (length > 1 && length <= cachedBlocks[title] / viewers[title]) {
      indicator.countEffectiveLoop(title);
    }
  }

  private boolean lruHoldsMorePerStream() {
    long distanceWeight = cache.used() - lruWeight;
    return distanceWeight == 0
        || (double) lruWeight * (streams - lruStreams) > (double) distanceWeight * lruStreams;
  }

  private void countStreams(int rendition, int change) {
    if (!blocks.accompanies(rendition)) {
      streams += change;
      viewers[blocks.title(rendition)] += change;
      lruStreams += underLru[blocks.title(rendition)] ? change : 0;
    }
  }

  private void assign(int changed) {
    boolean looping = indicator.delta(changed) >= threshold;
    cache.indicate(ticker.lastTickMicros(), changed, indicator.delta(changed), looping);
    if (looping == underLru[changed]) {
      return;
    }
    underLru[changed] = looping;
    lruStreams += (looping ? 1 : -1) * viewers[changed];
    for (int rendition = changed; rendition >= 0; rendition = blocks.nextRendition(rendition)) {
      handOver(rendition, looping);
    }
  }

  private void handOver(int rendition, boolean looping) {
    if (looping) {
      distance.surrender(rendition, this::addToLru);
    } else {
      lruBlocks.drain(
          blocks.first(rendition) - 1,
          blocks.first(rendition + 1) - 1,
          block -> {
            recency.remove(block);
            lruWeight -= cache.weight(block);
            distance.adopt(rendition, block);
          });
    }
  }

  private void addToLru(int block) {
    recency.add(block);
    lruBlocks.add(block);
    lruWeight += cache.weight(block);
  }
}
