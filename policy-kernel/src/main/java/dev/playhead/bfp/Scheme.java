package dev.playhead.bfp;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.DoubleStream;

/** How memory is shared among videos, and how each video's share is laid out. */
public enum Scheme {
  NONE,
  /** The same share of each video, as one head in front of a pipelined tail (section 2). */
  PIPELINE,
  BFP_F,
  BFP_V,
  /** The least disk bandwidth that known heat allows. */
  HOTTEST;

  /** Fast-forward and reverse show one page in this many. */
  public static final int SCAN_SPEED = 10;

  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public double[] rates(double[] heat, double[] sizes, double memoryBytes) {
    return switch (this) {
      case NONE -> DoubleStream.generate(() -> 1).limit(sizes.length).toArray();
      case PIPELINE, BFP_F -> {
        double rate = Mrd.fixedRate(Arrays.stream(sizes).sum(), memoryBytes);
        yield Arrays.stream(sizes).map(size -> rate).toArray();
      }
      case BFP_V -> Mrd.variableRates(heat, sizes, memoryBytes);
      case HOTTEST -> Mrd.hottestWhole(heat, sizes, memoryBytes);
    };
  }

  /** A pipeline's circular buffer holds its second slice, and a double one two of them. */
  public double stagingBytes(double rate, double sizeBytes, boolean doubled) {
    if (this == PIPELINE) {
      return (doubled ? 2 : 1) * Math.max(Fragments.PAGE_BYTES, (1 - rate) * rate * sizeBytes);
    }
    return (double)
        (doubled ? Fragments.of(rate).doubleBufferBytes() : Fragments.of(rate).singleBufferBytes());
  }

  /**
   * What is read before playback can go on at the offset. A pipeline needs a new head for all that
   * is left.
   */
  public double restartBytes(double rate, double sizeBytes, double offset) {
    if (this != PIPELINE) {
      return (double) Fragments.of(rate).diskPages() * Fragments.PAGE_BYTES;
    }
    double head = (1 - rate) * sizeBytes;
    return Math.max(
        offset < head ? 0 : Fragments.PAGE_BYTES,
        (1 - rate) * (sizeBytes - offset) - Math.max(0, head - offset));
  }

  /**
   * What a fast-forward or reverse over the stretch reads. C-fragments serve it as far as they go.
   */
  public double scanBytes(double rate, double sizeBytes, double low, double high) {
    return scanBytes(rate, sizeBytes, low, high, SCAN_SPEED);
  }

  /** The same when one page in {@code speed} is shown. */
  public double scanBytes(double rate, double sizeBytes, double low, double high, double speed) {
    if (this == PIPELINE) {
      return Math.max(0, high - Math.max(low, (1 - rate) * sizeBytes)) / speed;
    }
    return (high - low) * Math.max(0, 1.0 / speed - (1 - rate));
  }
}
