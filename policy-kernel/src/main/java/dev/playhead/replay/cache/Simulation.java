package dev.playhead.replay.cache;

import dev.playhead.policy.registry.CommonParameters;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.policy.stock.ServerType;
import dev.playhead.policy.stock.Servers;
import dev.playhead.replay.requests.Batch;
import dev.playhead.replay.requests.Span;
import dev.playhead.replay.requests.Trace;
import java.util.function.Consumer;

/** One policy in one cache, fed a trace batch by batch on the caller's thread. */
public final class Simulation {
  private final Demand demand;
  private final LoopIndicatorLog indicators;
  private final CacheModel cache;
  private final Ledger ledger;
  private final Meter meter;
  private final int[] misses = new int[Batch.CAPACITY];
  private final MissedRequests missedRequests = new MissedRequests();
  private int missed;
  private long elapsedNanos;

  public Simulation(Trace trace, PolicySpec policy, Capacity capacity, Measures measures) {
    this(new Demand(trace, measures), policy, capacity);
  }

  /** Those that share a demand have to be served the same batches, each before the next. */
  public Simulation(Demand demand, PolicySpec policy, Capacity capacity) {
    long startNanos = System.nanoTime();
    this.demand = demand;
    Trace trace = demand.trace;
    Measures measures = demand.measures;
    indicators = new LoopIndicatorLog(trace.tracks(), measures.detailed());
    ServerType server = Servers.of(policy.type()).orElse(null);
    if (policy.common(CommonParameters.PREFETCH) > 0) {
      cache = new PrefetchingCache(trace, policy, capacity, indicators, measures.fromMicros());
    } else {
      cache =
          server != null
              ? new ServerCache(trace, server, policy, capacity)
              : new PolicyCache(trace, policy, capacity, indicators);
    }
    ledger =
        new Ledger(
            cache instanceof PolicyCache
                && trace.usesAllBlocks()
                && trace.requests() == trace.blockRequests()
                && measures.fromMicros() == Long.MIN_VALUE
                && measures.untilMicros() == Long.MAX_VALUE);
    meter = new Meter(demand);
    elapsedNanos = System.nanoTime() - startNanos;
  }

  public static Outcome run(Trace trace, PolicySpec policy, Capacity capacity, Measures measures) {
    Simulation simulation = new Simulation(trace, policy, capacity, measures);
    trace.replayUntil(measures.untilMicros(), simulation::serve);
    return simulation.finish();
  }

  /** Serves the batch and returns how many of its blocks were absent. */
  public int serve(Batch batch) {
    demand.take(batch);
    long startNanos = System.nanoTime();
    ledger.departures = 0;
    missed = cache.serve(batch, misses, ledger);
    missedRequests.find(batch, misses, missed);
    meter.count(batch, misses, missed, missedRequests, ledger);
    elapsedNanos += System.nanoTime() - startNanos;
    return missed;
  }

  /** Which request of the latest batch was its n-th miss. */
  public int miss(int n) {
    return misses[n];
  }

  /**
   * Gives what the latest batch fetched, as requests to the next tier. With {@code joined}, the
   * slices for one viewer's request count as one request there.
   */
  public void forward(Batch batch, boolean joined, Consumer<Span> upstream) {
    cache.forward(batch, misses, missed, missedRequests, joined, upstream);
  }

  /** Puts a block into a stock server before the replay. */
  public void warm(long timeMicros, int block) {
    ((ServerCache) cache).warm(timeMicros, block);
  }

  public Outcome finish() {
    cache.checkInvariants();
    return meter.outcome(cache, ledger, indicators.readings(), elapsedNanos);
  }
}
