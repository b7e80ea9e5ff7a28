package dev.playhead.policy.forecast;

import java.util.Arrays;

/**
 * What a stream's silence says. No request tells that a viewer has left, but the longer a player is
 * overdue, the fewer come back. Silences are measured in steps of the title's pace, and binned by
 * quarter steps.
 */
final class Silences {
  private static final int PARTS = 4;
  private static final double FADE = 0.998;

  private final double[] resumed = new double[Bins.COUNT];
  private final double[] ended = new double[Bins.COUNT];
  private final float[] awake = new float[Bins.COUNT];
  private final float[] delay = new float[Bins.COUNT];

  Silences() {
    update();
  }

  static int bin(float steps) {
    return Bins.of((int) (PARTS * steps));
  }

  void resume(int bin, int times) {
    resumed[bin] += times;
  }

  void end(int bin) {
    ended[bin]++;
  }

  /** The chance that a stream which has been silent for so long makes another request. */
  float awake(int bin) {
    return awake[bin];
  }

  /** The steps waited for each such stream that does, by one who gives up at the best time. */
  float delay(int bin) {
    return delay[bin];
  }

  void update() {
    // Before any evidence, each longer silence is less likely to end in a request.
    double[] back = new double[Bins.COUNT];
    Arrays.setAll(back, bin -> resumed[bin] + Math.scalb(1.0, -Math.abs(bin - bin(1))));
    double[] silent = new double[Bins.COUNT + 1];
    silent[Bins.COUNT] = 0.01;
    double returning = 0;
    for (int bin = Bins.COUNT - 1; bin >= 0; bin--) {
      silent[bin] = silent[bin + 1] + back[bin] + ended[bin];
      returning += back[bin];
      awake[bin] = (float) (returning / silent[bin]);
      delay[bin] = (float) leastWait(back, silent, bin);
      resumed[bin] *= FADE;
      ended[bin] *= FADE;
    }
  }

  private static double leastWait(double[] back, double[] silent, int from) {
    double least = Double.POSITIVE_INFINITY;
    double waited = 0;
    double returned = 0;
    for (int bin = from; bin < Bins.COUNT; bin++) {
      waited += (silent[bin] + silent[bin + 1]) / 2 * Bins.width(bin) / PARTS;
      returned += back[bin];
      least = Math.min(least, waited / returned);
    }
    return least;
  }
}
