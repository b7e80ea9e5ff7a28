package dev.playhead.workload.adaptive;

import java.util.Random;

/** One viewer's connection, whose bandwidth drifts about its usual value. */
final class Network {
  /** How much of the drift carries over from one segment to the next. */
  private static final double PERSISTENCE = 0.9;

  private final double usualBitrate;
  private final double leastBitrate;
  private final double variation;
  private final double roundTripSeconds;
  private final Random random;
  private double drift;

  Network(double usualBitrate, double leastBitrate, double variation, Random random) {
    this.usualBitrate = usualBitrate;
    this.leastBitrate = leastBitrate;
    this.variation = variation;
    this.random = random;
    roundTripSeconds = 0.01 + 0.07 * random.nextDouble();
    drift = random.nextGaussian();
  }

  double bitrate() {
    return Math.max(leastBitrate, usualBitrate * StrictMath.exp(variation * drift));
  }

  void drift() {
    drift = PERSISTENCE * drift + Math.sqrt(1 - PERSISTENCE * PERSISTENCE) * random.nextGaussian();
  }

  Transfer transfer(Resource resource, double start) {
    double end = start + roundTripSeconds + resource.bytes() * 8 / bitrate();
    return new Transfer(resource, start, end, resource.bytes());
  }
}
