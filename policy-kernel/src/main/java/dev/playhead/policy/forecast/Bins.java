package dev.playhead.policy.forecast;

import java.util.stream.IntStream;

/**
 * Bins of half an octave for counts from zero up: 0, 1, 2, 3 and 4, 5 and 6, 7 to 10, and so on.
 */
final class Bins {
  static final int COUNT = 36;

  private static final double[] EDGES =
      IntStream.rangeClosed(0, COUNT)
          .mapToDouble(bin -> Math.ceil((bin % 2 == 0 ? 1 : 1.5) * (1 << (bin / 2))) - 1)
          .toArray();

  private Bins() {}

  static int of(long count) {
    long above = Math.min(count, 1L << COUNT) + 1;
    int octave = Long.SIZE - 1 - Long.numberOfLeadingZeros(above);
    return Math.min(COUNT - 1, 2 * octave + (int) (((2 * above) >>> octave) & 1));
  }

  static double lowest(int bin) {
    return EDGES[bin];
  }

  static double width(int bin) {
    return Math.max(1, EDGES[bin + 1] - EDGES[bin]);
  }

  static double middle(int bin) {
    return EDGES[bin] + (width(bin) - 1) / 2;
  }
}
