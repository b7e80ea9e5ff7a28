package dev.playhead.policy.general;

import dev.playhead.flat.KeyedHeap;
import dev.playhead.policy.Arguments;
import dev.playhead.policy.Cache;
import dev.playhead.policy.Clocked;
import dev.playhead.policy.Parameter;
import dev.playhead.policy.PolicyType;
import dev.playhead.trace.Micros;
import java.util.Arrays;
import org.apache.commons.math3.util.FastMath;

/**
 * A decayed LFU, after LRFU (Lee et al., 2001). Each request adds 1 to its block's sum, and all
 * sums halve every <em>half-life</em>. The least sum goes, among equals the least recently used. A
 * sum outlives its block's eviction, so memory follows the footprint, and no running cache can use
 * this form.
 *
 * <p>By default time is the cache's own: one <em>turnover</em> passes whenever as much has missed
 * as the cache holds. That fits any rate of requests and any size.
 *
 * <p>All sums decay alike, so a block is ranked by the time at which its sum would be exactly 1,
 * counted in half-lives. That changes only when it is requested.
 */
final class Lrfu implements Clocked {
  private static final Parameter HALF_LIFE =
      Parameter.duration(
          "half-life", "0s", "1ms", "of a request's weight; by default it is counted in turnovers");
  private static final Parameter TURNOVERS =
      Parameter.number("turnovers", 64, 0.001, 1e9, "the half-life, in misses of the cache's size");

  static final PolicyType TYPE =
      new PolicyType(
              "lrfu",
              "Evicts the block with the least decayed count of requests, which outlives eviction.",
              "after Lee et al. 2001",
              PolicyType.Needs.NOTHING,
              Lrfu::new,
              HALF_LIFE,
              TURNOVERS)
          .costing(7);

  private static final double LN_2 = StrictMath.log(2);

  private final Cache cache;
  private final double halfLifeMicros;
  private final double halfLifeWeight;

  private final double[] ranks;

  /** Ranks and turns are negated, so the lowest is on top. */
  private final KeyedHeap heap = new KeyedHeap();

  private long firstMicros;
  private long missedWeight;
  private long requests;

  /** In half-lives. */
  private double now;

  private Lrfu(Cache cache, Arguments arguments) {
    this.cache = cache;
    halfLifeMicros = arguments.number(HALF_LIFE) * Micros.PER_SECOND;
    halfLifeWeight = arguments.number(TURNOVERS) * Math.max(1, cache.capacity());

    ranks = new double[cache.blocks().count()];
    Arrays.fill(ranks, Double.NEGATIVE_INFINITY);
  }

  @Override
  public void at(long timeMicros) {
    firstMicros = requests++ == 0 ? timeMicros : firstMicros;
    now =
        halfLifeMicros > 0
            ? (timeMicros - firstMicros) / halfLifeMicros
            : missedWeight / halfLifeWeight;
  }

  @Override
  public void onHit(int block) {
    count(block);
    onInsert(block);
  }

  @Override
  public void onMiss(int block) {
    count(block);
    missedWeight += cache.weight(block);
  }

  @Override
  public int evict(int incoming) {

    int victim = heap.top();
    heap.remove(victim);
    return victim;
  }

  @Override
  public void onInsert(int block) {
    heap.put(block, -ranks[block], -requests);
  }

  private void count(int block) {
    ranks[block] = now + FastMath.log1p(FastMath.exp(LN_2 * (ranks[block] - now))) / LN_2;
  }
}
