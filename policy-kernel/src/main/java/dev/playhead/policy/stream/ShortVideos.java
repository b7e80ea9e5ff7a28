package dev.playhead.policy.stream;

import dev.playhead.flat.KeyedHeap;
import dev.playhead.policy.Blocks;
import dev.playhead.trace.Micros;
import java.util.Arrays;

/**
 * GIC's intervals between successive requests for a video that is over before the next one comes.
 * Such an interval needs room for the video only, but ranks by its length in time. The length
 * doubles whenever the video has been silent for longer, so that stale videos make way.
 */
final class ShortVideos {
  private static final long NEVER = Long.MIN_VALUE;

  private final Reservations admission;
  private final Blocks blocks;
  private final long[] lastArrival;
  private final long[] intervalMicros;
  private final long[] blockWeight;
  private final long[] length;
  private final long[] lowest;
  private final long[] highest;

  /** The earliest time at which an interval is outlived, negated, on top. */
  private final KeyedHeap deadlines = new KeyedHeap();

  ShortVideos(Blocks blocks, Reservations admission) {
    this.admission = admission;
    this.blocks = blocks;
    lastArrival = new long[blocks.renditions()];
    intervalMicros = new long[blocks.renditions()];
    blockWeight = new long[blocks.renditions()];
    length = new long[blocks.renditions()];
    lowest = new long[blocks.renditions()];
    highest = new long[blocks.renditions()];
    Arrays.fill(lastArrival, NEVER);
    Arrays.fill(lowest, Long.MAX_VALUE);
    Arrays.fill(highest, Long.MIN_VALUE);
  }

  /** A video is as long as the part of it that has been requested. */
  void see(int video, long position) {
    lowest[video] = Math.min(lowest[video], position);
    highest[video] = Math.max(highest[video], position);
  }

  void arrive(long timeMicros, int video, long weight) {
    long previous = lastArrival[video];
    lastArrival[video] = timeMicros;
    length[video] = highest[video] - lowest[video] + 1;
    if (previous != NEVER && timeMicros - previous >= length[video] * blockMicros(video)) {
      blockWeight[video] = weight;
      offer(video, timeMicros - previous);
    } else {
      admission.remove(video);
      deadlines.remove(video);
    }
  }

  /** Lengthens the intervals that silence has outlived, and says whether there were any. */
  boolean age(long timeMicros) {
    boolean any = false;
    while (!deadlines.isEmpty() && -deadlines.topKey() < timeMicros) {
      offer(deadlines.top(), 2 * intervalMicros[deadlines.top()]);
      any = true;
    }
    return any;
  }

  private double blockMicros(int video) {
    return blocks.seconds(video) * Micros.PER_SECOND;
  }

  private void offer(int video, long micros) {
    intervalMicros[video] = micros;
    admission.put(
        video,
        micros / blockMicros(video) * blockWeight[video],
        length[video] * blockWeight[video],
        -1L - video);
    deadlines.put(video, -(double) (lastArrival[video] + micros), video);
  }
}
