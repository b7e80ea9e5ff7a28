package dev.playhead.simulate;

import dev.playhead.replay.cache.Demand;
import dev.playhead.replay.cache.LruCurve;
import dev.playhead.replay.cache.Measures;
import dev.playhead.replay.requests.Trace;
import dev.playhead.row.CurveRow;
import dev.playhead.workspace.traces.TraceFiles;
import java.util.List;
import java.util.stream.IntStream;

/**
 * LRU's exact misses at every size of a small footprint, and at some two thousand of a large one.
 */
record CurveCell(Needs needs) implements Cell<List<CurveRow>> {
  private static final int POINTS = 1000;
  private static final double COST = 8;

  CurveCell(TraceFiles input, Measures measures) {
    this(
        new Needs(
            input,
            measures,
            "the LRU curve",
            COST,
            TaskMemory.FIXED_BYTES + LruCurve.BLOCK_BYTES * input.cache.blocks()));
  }

  @Override
  public Running<List<CurveRow>> start(Demand demand) {
    LruCurve curve = new LruCurve(demand.trace());
    return new Running<>(curve::count, () -> rows(curve.finish(), demand.trace()));
  }

  /** The points lie at even and at growing distances. */
  private static List<CurveRow> rows(LruCurve curve, Trace trace) {
    double steps = curve.steps();
    long largestBlock =
        IntStream.range(0, curve.steps()).mapToLong(trace.blocks()::bytes).max().orElse(0);
    return IntStream.rangeClosed(0, POINTS)
        .flatMap(
            point ->
                IntStream.of(
                    (int) Math.round(steps * point / POINTS),
                    (int) Math.round(StrictMath.pow(steps, (double) point / POINTS))))
        .distinct()
        .sorted()
        .filter(step -> curve.sizeBytes(step) >= largestBlock)
        .mapToObj(
            step ->
                new CurveRow(
                    step,
                    curve.sizeBytes(step),
                    curve.misses(step),
                    (double) curve.misses(step) / trace.requests()))
        .toList();
  }
}
