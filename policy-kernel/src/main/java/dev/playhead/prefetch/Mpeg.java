package dev.playhead.prefetch;

import dev.playhead.api.Internal;
import java.util.stream.IntStream;

/**
 * Synthetic video for logs that have no frame index: 25 frames a second, in groups of IBBPBBPBBPBB.
 */
@Internal
public final class Mpeg {
  public static final double FRAMES_PER_SECOND = 25;
  public static final FramePattern I_FRAMES = new FramePattern("100000000000");
  public static final FramePattern I_AND_P_FRAMES = new FramePattern("100100100100");

  /** Sizes as multiples of the mean frame. */
  private static final double[] GROUP = {4, 0.4, 0.4, 1.6, 0.4, 0.4, 1.6, 0.4, 0.4, 1.6, 0.4, 0.4};

  private Mpeg() {}

  public static FrameIndex index(double seconds, double bytesPerSecond) {
    return FrameIndex.contiguous(
        IntStream.rangeClosed(0, (int) (seconds * FRAMES_PER_SECOND))
            .map(
                frame ->
                    (int)
                        Math.max(
                            1,
                            Math.min(
                                1e9,
                                GROUP[frame % GROUP.length] * bytesPerSecond / FRAMES_PER_SECOND)))
            .toArray());
  }

  /**
   * Up to twice the speed a player shows every frame, up to four times I and P, and beyond that I
   * alone.
   */
  public static FrameRun stretch(
      double waitSeconds, double fromSeconds, double toSeconds, double speed) {
    FramePattern pattern =
        Math.abs(speed) <= 2 ? FramePattern.ALL : Math.abs(speed) <= 4 ? I_AND_P_FRAMES : I_FRAMES;
    double shown =
        FRAMES_PER_SECOND
            * pattern.bits().chars().filter(bit -> bit == '1').count()
            / pattern.bits().length();
    int frames = (int) Math.abs(Math.round(toSeconds * shown) - Math.round(fromSeconds * shown));
    return new FrameRun(
        waitSeconds,
        (int) Math.round(fromSeconds * FRAMES_PER_SECOND),
        Math.max(1, frames),
        pattern,
        speed * shown);
  }
}
