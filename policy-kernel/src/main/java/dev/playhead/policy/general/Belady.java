package dev.playhead.policy.general;

import dev.playhead.flat.IntRing;
import dev.playhead.flat.OrderedBits;
import dev.playhead.policy.Arguments;
import dev.playhead.policy.Cache;
import dev.playhead.policy.Lookahead;
import dev.playhead.policy.Parameter;
import dev.playhead.policy.Policy;
import dev.playhead.policy.PolicyType;

/**
 * Belady's MIN (1966): evicts the block whose next request lies furthest ahead. With {@code bypass}
 * the incoming block competes too, which no policy can beat on equal blocks.
 *
 * <p>A cached block is known by the index of its next request, so the victim is the highest bit in
 * a set of indexes. A bit that a hit makes stale lies in the past, below every live one.
 */
final class Belady implements Policy {
  private static final Parameter BYPASS =
      Parameter.flag("bypass", false, "may decline to cache a block");

  static final PolicyType TYPE =
      new PolicyType(
          "belady",
          "Knows the future, and evicts the block needed last.",
          "Belady 1966",
          PolicyType.Needs.FUTURE,
          Belady::new,
          BYPASS);

  private static final int NEVER = Lookahead.NEVER;

  private final boolean bypass;
  private final Lookahead future;
  private final OrderedBits awaited;
  private final IntRing neverAgain = new IntRing();
  private int now = -1;

  /** When the block of the present request is next asked for. */
  private int nextUse;

  /** No awaited index lies above this one. */
  private int furthest = -1;

  /**
   * The block that entered last, and its next request. It is often the next victim, so it waits
   * outside the set.
   */
  private int latest;

  private int latestNext = -1;

  private Belady(Cache cache, Arguments arguments) {
    bypass = arguments.flag(BYPASS);
    future = cache.future();
    awaited = new OrderedBits(future.requests());
  }

  @Override
  public void onHit(int block) {
    nextUse = future.nextUse(++now);
    if (nextUse == NEVER) {
      neverAgain.add(block);
    } else {
      await(nextUse);
    }
  }

  @Override
  public void onMiss(int block) {
    nextUse = future.nextUse(++now);
  }

  @Override
  public int evict(int incoming) {
    if (bypass && nextUse == NEVER) {
      return incoming;
    }
    if (!neverAgain.isEmpty()) {
      return neverAgain.remove();
    }
    furthest = awaited.highest(now, furthest);
    if (bypass && nextUse > Math.max(furthest, latestNext)) {
      return incoming;
    }
    if (latestNext > Math.max(furthest, now)) {
      latestNext = -1;
      return latest;
    }
    awaited.remove(furthest);
    return future.block(furthest);
  }

  @Override
  public void onInsert(int block) {
    if (nextUse == NEVER) {
      neverAgain.add(block);
      return;
    }
    if (latestNext > now) {
      await(latestNext);
    }
    latest = block;
    latestNext = nextUse;
  }

  private void await(int request) {
    awaited.add(request);
    furthest = Math.max(furthest, request);
  }
}
