package dev.playhead.policy.stream;

import dev.playhead.bfp.Mrd;
import dev.playhead.bfp.ProcessingUnit;
import dev.playhead.flat.Bits;
import dev.playhead.flat.OrderedBits;
import dev.playhead.policy.Arguments;
import dev.playhead.policy.Blocks;
import dev.playhead.policy.Cache;
import dev.playhead.policy.Parameter;
import dev.playhead.policy.PolicyType;
import it.unimi.dsi.fastutil.ints.IntArraySet;
import it.unimi.dsi.fastutil.ints.IntRBTreeSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.ints.IntSortedSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Bi-directional Fragmental Pipelining (Wang and Guha) as a replacement policy. Each video keeps a
 * fixed share of every G-page unit in memory, the same for all under {@code bfp-f} and by heat
 * under {@code bfp-v}. Shares are worked out each period from the arrivals and blocks seen so far.
 *
 * <p>In the paper's terms, a <em>page</em> is a block, and a <em>unit</em> is G pages in a row. Its
 * <em>C-pages</em> are cached and its <em>D-pages</em> are read from disk. A video's
 * <em>combination</em> is the number of D-pages in each of its units, and its <em>heat</em> is how
 * often it is asked for.
 *
 * <p>A C-page is kept when it is first read, never read ahead. D-pages and freed pages use whatever
 * memory the C-pages leave, and are overwritten oldest first.
 *
 * <p>Memory is shared among files, so each rendition has its own heat: the sessions that read it,
 * each counted once however often it switches.
 */
final class Bfp implements TitlePolicy {
  private static final Parameter PAGES =
      Parameter.integer("pages", 100, 1, 1_000_000, "G, blocks in a processing unit");
  private static final Parameter PERIOD =
      Parameter.number("period", 600, 0.001, 1e9, "seconds between updates of the shares");
  private static final Parameter HALF_LIFE =
      Parameter.number(
          "half-life", 14_400, 0.001, 1e12, "seconds in which an arrival's heat halves");

  static final PolicyType FIXED =
      new PolicyType(
          "bfp-f",
          "Keeps the same share of every video, spread evenly.",
          "Wang and Guha 2001",
          PolicyType.Needs.STREAMS,
          (cache, arguments) -> new Bfp(cache, arguments, false),
          PAGES,
          PERIOD);
  static final PolicyType VARIABLE =
      new PolicyType(
          "bfp-v",
          "Keeps a share of each video that follows its heat.",
          "Wang and Guha 2001",
          PolicyType.Needs.STREAMS,
          (cache, arguments) -> new Bfp(cache, arguments, true),
          PAGES,
          PERIOD,
          HALF_LIFE);

  /** A video this cold gets no share, which keeps a period's work to the videos in demand. */
  private static final double COLD = 0x1p-10;

  private final Cache cache;
  private final Blocks blocks;
  private final boolean variable;
  private final ProcessingUnit unit;
  private final PeriodCounter ticker;
  private final double decay;
  private final Bits seen;
  private final OrderedBits cached;
  private final FreeList free;
  private final double[] heat;
  private final double[] sizes;
  private final int[] combinations;
  private final IntSortedSet warm = new IntRBTreeSet();

  /** By stream. */
  private final List<Reader> readers = new ArrayList<>();

  private double totalSize;
  private int common;

  /** The renditions that a stream has read, and the blocks of the latest. */
  private static final class Reader {
    final IntSet renditions = new IntArraySet();
    int firstBlock;
    int endBlock;
  }

  private Bfp(Cache cache, Arguments arguments, boolean variable) {
    this.cache = cache;
    this.variable = variable;
    blocks = cache.blocks();
    unit = new ProcessingUnit(arguments.integer(PAGES));
    ticker = new PeriodCounter(arguments.number(PERIOD));
    decay =
        variable ? StrictMath.pow(0.5, arguments.number(PERIOD) / arguments.number(HALF_LIFE)) : 1;
    seen = new Bits(blocks.count());
    cached = new OrderedBits(blocks.count());
    free = new FreeList(blocks.count(), false);
    heat = new double[blocks.renditions()];
    sizes = new double[blocks.renditions()];
    combinations = new int[blocks.renditions()];
    Arrays.fill(combinations, variable ? unit.pages() : 0);
  }

  @Override
  public void onRequest(long timeMicros, int stream, int block) {
    long periods = ticker.advance(timeMicros);
    if (periods > 0) {
      if (variable) {
        shareByHeat(periods);
      } else {
        shareEqually();
      }
    }
    if (variable) {
      while (readers.size() <= stream) {
        readers.add(new Reader());
      }
      Reader reader = readers.get(stream);
      if (block < reader.firstBlock || block >= reader.endBlock) {
        enter(reader, blocks.rendition(block));
      }
    }
  }

  @Override
  public void onStreamEnd(int stream) {
    if (variable) {
      readers.set(stream, new Reader());
    }
  }

  @Override
  public void onHit(int block) {}

  @Override
  public void onMiss(int block) {
    if (!seen.get(block)) {
      seen.set(block);
      sizes[blocks.rendition(block)] += cache.weight(block);
      totalSize += cache.weight(block);
    }
  }

  @Override
  public int evict(int incoming) {
    if (free.isEmpty()) {
      return incoming;
    }
    int victim = free.removeOldest();
    cached.remove(victim);
    return victim;
  }

  @Override
  public void onInsert(int block) {
    cached.add(block);
    if (!unit.isCached(blocks.position(block) + 1, combinations[blocks.rendition(block)])) {
      free.add(block);
    }
  }

  private void enter(Reader reader, int video) {
    reader.firstBlock = blocks.first(video);
    reader.endBlock = blocks.first(video + 1);
    if (reader.renditions.add(video)) {
      heat[video]++;
      warm.add(video);
    }
  }

  private void shareEqually() {
    int combination = unit.combination(Mrd.fixedRate(totalSize, (double) cache.capacity()));
    if (combination != common) {
      common = combination;
      for (int video = 0; video < combinations.length; video++) {
        convert(video, combination);
      }
    }
  }

  private void shareByHeat(long periods) {
    int[] videos = warm.toIntArray();
    double factor = StrictMath.pow(decay, (double) periods);
    double[] warmHeat = new double[videos.length];
    double[] warmSizes = new double[videos.length];
    for (int i = 0; i < videos.length; i++) {
      int video = videos[i];
      heat[video] *= factor;
      if (heat[video] < COLD) {
        heat[video] = 0;
        warm.remove(video);
      }
      warmHeat[i] = heat[video];
      warmSizes[i] = sizes[video];
    }
    double[] rates = Mrd.variableRates(warmHeat, warmSizes, (double) cache.capacity());
    for (int i = 0; i < videos.length; i++) {
      convert(videos[i], unit.combination(rates[i]));
    }
  }

  /** Applies the paper's Free and Cache sets to the pages of the video that are in memory. */
  private void convert(int video, int to) {
    int from = combinations[video];
    if (from == to) {
      return;
    }
    combinations[video] = to;
    int before = blocks.first(video) - 1;
    for (int block = cached.highest(before, blocks.first(video + 1) - 1);
        block != OrderedBits.NONE;
        block = cached.highest(before, block - 1)) {
      long page = blocks.position(block) + 1;
      if (unit.isFreed(page, from, to)) {
        free.add(block);
      } else if (unit.isFreed(page, to, from)) {
        free.remove(block);
      }
    }
  }
}
