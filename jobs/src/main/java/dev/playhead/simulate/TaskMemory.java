package dev.playhead.simulate;

import dev.playhead.policy.registry.CommonParameters;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.policy.stock.Servers;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.requests.Footprint;
import dev.playhead.workspace.traces.TraceFiles;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;

/**
 * Estimates what a simulation needs of the heap, and keeps an executor's tasks within it together.
 */
final class TaskMemory {
  /** The rest is for Spark, and for the tables of blocks that tasks share. */
  private static final double USABLE = 0.6;

  static final long FIXED_BYTES = 16 << 20;
  private static final int TOTAL_MIB = (int) (usable(Runtime.getRuntime().maxMemory()) >> 20);
  private static final Semaphore FREE_MIB = new Semaphore(TOTAL_MIB, true);

  private TaskMemory() {}

  /** It goes by the hungriest built-in policy of each kind, with unequal blocks. */
  static long estimate(PolicySpec policy, TraceFiles.CacheTrace trace, Footprint footprint) {
    long blocks = trace.blocks();
    return FIXED_BYTES
        + 48 * blocks * (long) Math.min(2, policy.common(CommonParameters.PREFETCH))
        + further(policy, blocks, Capacity.ofBlocks(blocks).bytes(footprint))
        + switch (policy.type().needs()) {
          case NOTHING -> 32 * blocks;
          case STREAMS -> 48 * blocks;
          case FUTURE -> 20 * blocks + trace.blockRequests() / 7;
        };
  }

  /** What a stock server's books, or a policy's expiry and admission, take besides. */
  private static long further(PolicySpec policy, long blocks, long bytes) {
    return Servers.of(policy.type())
        .map(server -> server.ranges().apply(policy).sliceBytes())
        .map(slice -> 40 * blocks + (slice == 0 ? 0 : 64 * (bytes / slice)))
        .orElse(policy.values().size() > policy.type().parameters().size() ? 12 * blocks : 0);
  }

  static long usable(long heapBytes) {
    return (long) (heapBytes * USABLE);
  }

  /** Waits until that much is free, then runs the work. */
  static void within(long bytes, Runnable work) {
    int mebibytes = (int) Math.min(TOTAL_MIB, bytes >> 20);
    try {
      FREE_MIB.acquire(mebibytes);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("The task was cancelled");
    }
    try {
      work.run();
    } finally {
      FREE_MIB.release(mebibytes);
    }
  }
}
