package dev.playhead.policy.stream;

import dev.playhead.policy.Arguments;
import dev.playhead.policy.Cache;
import dev.playhead.policy.Parameter;
import dev.playhead.policy.PolicyType;
import dev.playhead.trace.Micros;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Popularity-aware Interval Caching (Kim, Bahn and Koh, 2003). Besides the gaps between streams,
 * each video has a virtual interval from its start to its latest stream, as long as the predicted
 * time between arrivals. The prediction is a moving average of those times, with the weight α. All
 * intervals compete by size, so popular videos keep their beginnings. Ranks are logarithms, as the
 * adjustment for a silent video grows without bound.
 */
final class Pic extends StretchPolicy {
  private static final Parameter ALPHA =
      Parameter.number("alpha", 0.6, 0, 1, "α, the weight of the latest time between arrivals");
  private static final Parameter PERIOD =
      Parameter.number(
          "period", 60, 0.001, 1e9, "seconds between adjustments of the virtual intervals");

  static final PolicyType TYPE =
      new PolicyType(
          "pic",
          "Interval caching that also keeps the start of popular videos.",
          "Kim, Bahn and Koh 2003",
          PolicyType.Needs.STREAMS,
          Pic::new,
          ALPHA,
          PERIOD);

  private static final double[] LOGARITHMS =
      IntStream.range(0, 8192).mapToDouble(StrictMath::log).toArray();
  private static final long NEVER = Long.MIN_VALUE;

  private final double alpha;

  private final PeriodCounter ticker;
  private final long[] lastArrival;

  /** In blocks; zero until a video's second arrival. */
  private final double[] virtual;

  private final double[] logVirtual;

  private Pic(Cache cache, Arguments arguments) {
    super(cache);
    alpha = arguments.number(ALPHA);

    ticker = new PeriodCounter(arguments.number(PERIOD));
    lastArrival = new long[cache.blocks().renditions()];
    Arrays.fill(lastArrival, NEVER);
    virtual = new double[lastArrival.length];
    logVirtual = new double[lastArrival.length];
  }

  /** Equation 1 of the paper. */
  static double predict(double alpha, double latest, double previous) {
    return alpha * latest + (1 - alpha) * previous;
  }

  /** The logarithm of equation 3, VI·e^(t/VI). */
  static double logAdjusted(double virtual, double logVirtual, double silence) {
    return logVirtual + silence / virtual;
  }

  @Override
  public void onRequest(long timeMicros, int stream, int block) {
    if (ticker.advance(timeMicros) > 0) {
      rankHeads();
    }
    super.onRequest(timeMicros, stream, block);
  }

  @Override
  void onArrival(long timeMicros, int video) {
    if (lastArrival[video] != NEVER) {
      double latest = Math.max(1, (timeMicros - lastArrival[video]) / blockMicros(video));
      virtual[video] = virtual[video] == 0 ? latest : predict(alpha, latest, virtual[video]);
      logVirtual[video] = StrictMath.log(virtual[video]);
    }
    lastArrival[video] = timeMicros;
    rerank(index.byId(video));
  }

  @Override
  double rank(RankedStretch stretch, long tail) {
    if (stretch.isHead()) {
      return rankOfHead(stretch);
    }
    long gap = stretch.gap(tail);
    return gap < LOGARITHMS.length ? LOGARITHMS[(int) gap] : StrictMath.log((double) gap);
  }

  private double rankOfHead(RankedStretch head) {
    int video = head.video;
    if (virtual[video] == 0) {
      return HEAD_RANK - head.moved;
    }
    double silence = Math.max(0, ticker.lastTickMicros() - lastArrival[video]) / blockMicros(video);
    return logAdjusted(virtual[video], logVirtual[video], silence);
  }

  private double blockMicros(int video) {
    return cache.blocks().seconds(video) * Micros.PER_SECOND;
  }
}
