package dev.playhead.policy.general;

import dev.playhead.policy.Arguments;
import dev.playhead.policy.Cache;
import dev.playhead.policy.FitsOnAverage;
import dev.playhead.policy.Lookahead;
import dev.playhead.policy.Parameter;
import dev.playhead.policy.PolicyType;

/**
 * PFOO-L (Berger, Beckmann and Harchol-Balter, 2018), a lower bound on misses that also holds for
 * unequal sizes. A hit costs its block's weight times the requests since the last one for it, and a
 * cache has its capacity times the trace's length to spend. No policy does better than to buy the
 * cheapest hits first. The hit that overdraws the budget is granted whole.
 */
final class PfooL implements FitsOnAverage {
  private static final Parameter BYTES =
      Parameter.flag("bytes", true, "bound the bytes missed, and not the requests");
  static final PolicyType TYPE =
      new PolicyType(
          "pfoo-l",
          "A lower bound for unequal sizes: fits the cache only on average.",
          "Berger, Beckmann and Harchol-Balter 2018",
          PolicyType.Needs.FUTURE,
          PfooL::new,
          BYTES);

  private static final int DIGIT_BITS = 16;
  private static final int DIGITS = 1 << DIGIT_BITS;

  private final Cache cache;
  private final boolean byBytes;
  private final Lookahead future;

  /** As it was given. The engine lifts the cache's own for a policy that fits only on average. */
  private final long capacity;

  /** Hits below this price are bought, and those at it for as long as the budget lasts. */
  private long highestPrice;

  private double budget;
  private int now = -1;

  private PfooL(Cache cache, Arguments arguments) {
    this.cache = cache;
    byBytes = arguments.flag(BYTES);
    future = cache.future();
    capacity = cache.capacity();
    budget = (double) capacity * future.requests();
    for (int shift = Long.SIZE - DIGIT_BITS; shift >= 0; shift -= DIGIT_BITS) {
      settleDigit(shift);
    }
  }

  @Override
  public void onHit(int block) {
    now++;
    keepOrDrop(block);
  }

  @Override
  public void onMiss(int block) {
    now++;
  }

  @Override
  public void onInsert(int block) {
    keepOrDrop(block);
  }

  /** Finds the highest price digit by digit, which takes four passes and no sorted copy. */
  private void settleDigit(int shift) {
    double[] costs = new double[DIGITS];
    for (int i = 0; i < future.requests(); i++) {
      long digit = (price(i) - highestPrice) >> shift;
      if (gap(i) > 0 && digit >= 0 && digit < DIGITS) {
        costs[(int) digit] += cost(i);
      }
    }
    int digit = 0;
    // The sign's bit stays clear.
    for (int last = shift == Long.SIZE - DIGIT_BITS ? DIGITS / 2 - 1 : DIGITS - 1;
        digit < last && costs[digit] < budget;
        digit++) {
      budget -= costs[digit];
    }
    highestPrice |= (long) digit << shift;
  }

  private void keepOrDrop(int block) {
    boolean marginal = price(now) == highestPrice && budget > 0;
    if (gap(now) == 0 || (price(now) >= highestPrice && !marginal)) {
      cache.drop(block);
    } else if (marginal) {
      budget -= cost(now);
    }
  }

  /** How much later the block's next request comes; 0 if none can be a hit. */
  private int gap(int request) {
    int next = future.nextUse(request);
    return next == Lookahead.NEVER || cache.weight(future.block(request)) > capacity
        ? 0
        : next - request;
  }

  private double cost(int request) {
    return (double) cache.weight(future.block(request)) * gap(request);
  }

  /** The cost for what the hit saves, as bits that sort as the number does. */
  private long price(int request) {
    return Double.doubleToRawLongBits(
        byBytes ? cost(request) / cache.blocks().bytes(future.block(request)) : cost(request));
  }
}
