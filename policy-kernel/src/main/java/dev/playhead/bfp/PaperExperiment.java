package dev.playhead.bfp;

import dev.playhead.flat.Weights;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The simulation of the paper's Table 2: 1,000 videos of 10 to 20 minutes at 1.5 Mbit/s, Zipf 0.7,
 * a full queue.
 */
public final class PaperExperiment {
  public static final int REQUESTS = 20_000;

  private static final int VIDEOS = 1000;
  private static final double BYTES_PER_SECOND = 187_500;

  private PaperExperiment() {}

  public static AdmissionQueue.Result run(
      Scheme scheme, double memoryShare, double diskBytesPerSecond, long seed) {
    return run(scheme, scheme::rates, memoryShare, diskBytesPerSecond, seed);
  }

  /** Gives each video its rate. */
  @FunctionalInterface
  public interface Allotment {
    double[] rates(double[] heat, double[] sizes, double memoryBytes);
  }

  /** With another allotment than the scheme's own. */
  public static AdmissionQueue.Result run(
      Scheme scheme,
      Allotment allotment,
      double memoryShare,
      double diskBytesPerSecond,
      long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] sizes =
        random.doubles(VIDEOS, 600, 1200).map(seconds -> seconds * BYTES_PER_SECOND).toArray();
    double[] heat =
        IntStream.rangeClosed(1, VIDEOS).mapToDouble(rank -> StrictMath.pow(rank, -0.7)).toArray();
    double[] rates = allotment.rates(heat, sizes, memoryShare * Arrays.stream(sizes).sum());
    Weights popularity = new Weights(heat);
    AdmissionQueue queue = new AdmissionQueue(diskBytesPerSecond);
    for (int request = 0; request < REQUESTS; request++) {
      int video = popularity.pick(random.nextDouble());
      queue.request(
          0,
          sizes[video] / BYTES_PER_SECOND,
          AdmissionQueue.Need.of(scheme, rates[video], sizes[video], BYTES_PER_SECOND));
    }
    return queue.result();
  }
}
