package dev.playhead.prefetch;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A running plan. It keeps its share of memory and bandwidth until it stops or passes its last
 * frame.
 */
public final class Plan implements Admission {
  private final LoadScheduler planner;

  // Guarded by the planner.
  final Device device;
  final FrameIndex index;
  FramePattern pattern = FramePattern.ALL;
  double rate;
  int batchFrames;
  long batchBytes;

  /** The first frame of this pattern and rate, and the next to load. */
  int firstFrame;

  int nextFrame;
  double firstDue;
  double nextDue;
  boolean stopped;
  @Nullable IOException failure;

  Plan(LoadScheduler planner, Device device, FrameIndex index) {
    this.planner = planner;
    this.device = device;
    this.index = index;
  }

  /**
   * Goes on from the frame with another pattern or rate. After a refusal the plan runs as it did.
   *
   * @return this plan, or a refusal
   * @throws IllegalStateException if the plan has been stopped
   */
  public Admission modify(int frame, FramePattern pattern, double rate) {
    return planner.modify(this, frame, pattern, rate);
  }

  /** Gives up the plan's share. Stopping twice does no harm. */
  public void stop() {
    planner.stop(this);
  }

  /** Whether it still holds its share. */
  public boolean isRunning() {
    return planner.isRunning(this);
  }

  /** How long to wait before the first read after a start or a jump, for no frame to be late. */
  public Duration delay() {
    return Duration.ofNanos((long) (1e9 * planner.delaySeconds(this)));
  }

  /** How many frames ahead it loads now: latency × rate × ρ. */
  public double depth() {
    return planner.depth(this);
  }

  /** The error of a load, which stopped the plan. */
  public Optional<IOException> failure() {
    synchronized (planner) {
      return Optional.ofNullable(failure);
    }
  }

  int direction() {
    return rate < 0 ? -1 : 1;
  }

  boolean hasFramesLeft() {
    return nextFrame >= 0 && nextFrame < index.frames();
  }
}
