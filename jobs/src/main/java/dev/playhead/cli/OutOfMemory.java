package dev.playhead.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.playhead.trace.Units;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.util.Arrays;
import java.util.List;

/** Knows a full heap in the several ways that Spark reports one. */
final class OutOfMemory {
  private OutOfMemory() {}

  /**
   * Where one of Spark's own threads met it, only the state of the heap tells why Spark has
   * stopped.
   */
  static boolean explains(List<Throwable> causes) {
    return causes.stream()
            .anyMatch(
                cause ->
                    cause instanceof OutOfMemoryError
                        || String.valueOf(cause.getMessage()).contains("OutOfMemoryError"))
        || (causes.stream()
                .anyMatch(
                    cause ->
                        String.valueOf(cause.getMessage())
                            .matches("(?s).*(SparkContext|RpcEnv).*(shut ?down|stopped).*"))
            && wasHeapFull());
  }

  static String message() {
    long heap = Runtime.getRuntime().maxMemory();
    return "Out of memory, with a heap of "
        + Units.formatBytes((double) heap)
        + ". Raise it with PLAYHEAD_HEAP (as in PLAYHEAD_HEAP="
        + (1 + ((2 * heap) >> 30))
        + "g), or spark.executor.memory on a cluster.";
  }

  /**
   * Spark ends the process itself if some of its threads fail, with a status of its own and without
   * a word.
   */
  static void explainSparksExit() {
    byte[] error = ("error: " + message() + "\n").getBytes(UTF_8);
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  boolean bySpark =
                      Thread.getAllStackTraces().values().stream()
                          .flatMap(Arrays::stream)
                          .anyMatch(
                              frame ->
                                  frame.getClassName().endsWith("SparkUncaughtExceptionHandler"));
                  if (bySpark && wasHeapFull()) {
                    System.err.write(error, 0, error.length);
                    Runtime.getRuntime().halt(1);
                  }
                }));
  }

  private static boolean wasHeapFull() {
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getType() == MemoryType.HEAP && pool.isUsageThresholdSupported())
        .anyMatch(pool -> pool.getPeakUsage().getUsed() > 0.9 * pool.getUsage().getMax());
  }
}
