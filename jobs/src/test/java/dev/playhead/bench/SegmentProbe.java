package dev.playhead.bench;

import dev.playhead.context.WorkloadFile;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.CacheSize;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.cache.Counts;
import dev.playhead.replay.cache.Measures;
import dev.playhead.replay.cache.Simulation;
import dev.playhead.replay.requests.Span;
import dev.playhead.replay.requests.Trace;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Micros;
import dev.playhead.workload.Audience;
import dev.playhead.workload.adaptive.AdaptiveWorkload;
import dev.playhead.workload.adaptive.LoggedRequest;
import dev.playhead.workload.adaptive.SegmentSpans;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/**
 * The kernel's side of {@code forecast_segments.py}. Takes a workload's file, a seed, a file for
 * the peer's trace, sizes and policies. For each size and policy it prints both, the size in bytes,
 * and the miss ratios in requests and in bytes.
 *
 * <p>With a further argument H, only the last three of the workload's hours count, and the replay
 * starts H hours before them.
 */
public final class SegmentProbe {
  private static final double RELEASE_GAP_SECONDS = 600;
  private static final double PEAK_AGE_SECONDS = 1800;
  private static final long HOUR = 3600 * Micros.PER_SECOND;

  private SegmentProbe() {}

  public static void main(String[] arguments) throws IOException {
    AdaptiveWorkload workload = WorkloadFile.read(arguments[0]);
    boolean premieres = arguments[0].endsWith("premieres.conf");
    List<Span> all =
        SegmentSpans.of(
            workload,
            Long.parseLong(arguments[1]),
            first -> !premieres || isDrawn(workload, first));
    long end = Audience.START_MICROS + Micros.of(workload.viewers().durationSeconds());
    long counted = arguments.length > 5 ? end - 3 * HOUR : Long.MIN_VALUE;
    long start =
        arguments.length > 5 ? counted - Long.parseLong(arguments[5]) * HOUR : Long.MIN_VALUE;
    List<Span> spans = all.stream().filter(span -> span.timing().startMicros() >= start).toList();
    Trace trace = Trace.of(spans, new Trace.Options(1, 1800));
    export(trace, Path.of(arguments[2]));
    Measures measures = new Measures(counted, Long.MAX_VALUE, Long.MAX_VALUE, HOUR, Set.of());
    for (String size : arguments[3].split(",", -1)) {
      Capacity capacity = CacheSize.parse(size).resolve(trace.blocks().footprint());
      for (String policy : arguments[4].split(",", -1)) {
        Counts counts =
            Simulation.run(trace, PolicySpec.parse(policy), capacity, measures).counts();
        System.out.println(
            size
                + " "
                + policy
                + " "
                + capacity.amount()
                + " "
                + counts.missRatio()
                + " "
                + counts.byteMissRatio());
      }
    }
  }

  /** A title is released every ten minutes. Its audience rises for half an hour, and then fades. */
  private static boolean isDrawn(AdaptiveWorkload workload, LoggedRequest first) {
    double release = RELEASE_GAP_SECONDS * (workload.viewers().videos().rank(first.title()) - 1);
    double age =
        (Micros.toSeconds(first.startMicros() - Audience.START_MICROS) - release)
            / PEAK_AGE_SECONDS;
    return (Digests.mix(first.viewer()) >>> 11) * 0x1p-53 < age * StrictMath.exp(1 - age);
  }

  /** In libCacheSim's oracleGeneral format, but without the next access. */
  private static void export(Trace trace, Path file) throws IOException {
    ByteBuffer records =
        ByteBuffer.allocate(Math.toIntExact(24 * trace.blockRequests()))
            .order(ByteOrder.LITTLE_ENDIAN);
    trace.replay(
        batch -> {
          for (int i = 0; i < batch.size(); i++) {
            records
                .putInt((int) (batch.timeMicros(i) / Micros.PER_SECOND))
                .putLong(batch.block(i) + 1L)
                .putInt((int) trace.blocks().bytes(batch.block(i)))
                .putLong(-1);
          }
        });
    Files.write(file, records.array());
  }
}
