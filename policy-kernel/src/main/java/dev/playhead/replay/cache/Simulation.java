package dev.playhead.replay.cache;

import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.requests.Batch;
import dev.playhead.replay.requests.Trace;

/** One policy in one cache, fed a trace batch by batch on the caller's thread. */
public final class Simulation {
  private final long startNanos = System.nanoTime();
  private final LoopIndicatorLog indicators;
  private final CachedBlocks store;
  private final BatchLoop loop;
  private final Meter meter;
  private final int[] misses = new int[Batch.CAPACITY];
  private final MissedRequests missedRequests = new MissedRequests();

  public Simulation(Trace trace, PolicySpec policy, Capacity capacity, Measures measures) {
    indicators = new LoopIndicatorLog(trace.tracks(), measures.detailed());
    store = new CachedBlocks(trace, capacity, indicators);
    loop =
        ServeLoopCopies.create(
            store,
            OneRenditionStreams.around(policy.type().factory().create(store, policy), trace));
    meter = new Meter(trace, measures);
  }

  public static Outcome run(Trace trace, PolicySpec policy, Capacity capacity, Measures measures) {
    Simulation simulation = new Simulation(trace, policy, capacity, measures);
    trace.replayUntil(measures.untilMicros(), simulation::serve);
    return simulation.finish();
  }

  /** Serves the batch and returns how many of its blocks were absent. */
  public int serve(Batch batch) {
    int missed = loop.serve(batch, misses);
    missedRequests.find(batch, misses, missed);
    meter.count(batch, misses, missed, missedRequests);
    return missed;
  }

  /** Which request of the latest batch was its n-th miss. */
  public int miss(int n) {
    return misses[n];
  }

  /** Whether the n-th absent block is the first that its request missed. */
  public boolean startsMiss(int n) {
    return missedRequests.contains(misses[n]);
  }

  public Outcome finish() {
    store.checkInvariants();
    return meter.outcome(indicators.readings(), System.nanoTime() - startNanos);
  }
}
