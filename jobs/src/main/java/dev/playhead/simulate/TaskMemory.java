package dev.playhead.simulate;

import dev.playhead.policy.PolicyType;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.policy.stock.Servers;
import java.io.IOException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import org.apache.commons.io.function.IOSupplier;

/**
 * Estimates what a simulation needs of the heap, and keeps an executor's tasks within it together.
 */
final class TaskMemory {
  /** The rest is for Spark, and for the spans that tasks share. */
  private static final double USABLE = 0.6;

  private static final long FIXED_BYTES = 16 << 20;
  private static final int TOTAL_MIB = (int) (usable(Runtime.getRuntime().maxMemory()) >> 20);
  private static final Semaphore FREE_MIB = new Semaphore(TOTAL_MIB, true);

  private TaskMemory() {}

  /** Bytes a block, of the hungriest built-in policy of each kind with unequal blocks. */
  static long estimate(PolicyType.Needs needs, long blocks, long blockRequests) {
    return FIXED_BYTES
        + switch (needs) {
          case NOTHING -> 32 * blocks;
          case STREAMS -> 48 * blocks;
          case FUTURE -> 20 * blocks + 9 * blockRequests;
        };
  }

  /** What a stock server's books, or a policy's expiry and admission, take besides. */
  static long further(PolicySpec policy, long blocks, long bytes) {
    return Servers.of(policy.type())
        .map(server -> server.ranges().apply(policy).sliceBytes())
        .map(slice -> 40 * blocks + (slice == 0 ? 0 : 64 * (bytes / slice)))
        .orElse(policy.values().size() > policy.type().parameters().size() ? 12 * blocks : 0);
  }

  static long usable(long heapBytes) {
    return (long) (heapBytes * USABLE);
  }

  /** Waits until that much is free, then runs the work. */
  static <T> T within(long bytes, IOSupplier<T> work) throws IOException {
    int mebibytes = (int) Math.min(TOTAL_MIB, bytes >> 20);
    try {
      FREE_MIB.acquire(mebibytes);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("The task was cancelled");
    }
    try {
      return work.get();
    } finally {
      FREE_MIB.release(mebibytes);
    }
  }
}
