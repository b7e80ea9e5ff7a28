package dev.playhead.workload.adaptive;

import dev.playhead.trace.Digests;
import dev.playhead.workload.Audience;

/**
 * Where a title's segments begin, and how they are numbered. All renditions share it. Each boundary
 * follows from a digest, so that a channel without an end needs no memory.
 */
final class Timeline {
  private static final long LOG_START_MILLIS = Audience.START_MICROS / 1000;
  private static final long DAY_SECONDS = 86_400;
  private static final long NEVER = Long.MAX_VALUE;

  private final Packaging packaging;
  private final long seed;
  private final long lengthMillis;
  private final long ageMillis;
  private final long restartSegments;
  private final long firstRestart;

  private Timeline(
      Packaging packaging, long seed, long lengthMillis, long ageSeconds, double restartSeconds) {
    this.packaging = packaging;
    this.seed = seed;
    this.lengthMillis = lengthMillis;
    ageMillis = ageSeconds * 1000;
    restartSegments = Math.max(1, Math.round(restartSeconds / packaging.segmentSeconds()));
    firstRestart =
        restartSeconds == 0
            ? NEVER
            : (long) (ageSeconds / packaging.segmentSeconds())
                + 1
                + Math.floorMod(Digests.mix(seed, -2), restartSegments);
  }

  /** A title recorded between a month and a year before the log. */
  static Timeline onDemand(Packaging packaging, long seed, double lengthSeconds) {
    return new Timeline(packaging, seed, Math.round(lengthSeconds * 1000), age(seed, 30, 365), 0);
  }

  /** A channel that has been on the air for one to ten days when the log starts. */
  static Timeline live(Packaging packaging, long seed, double restartSeconds) {
    return new Timeline(packaging, seed, NEVER, age(seed, 1, 10), restartSeconds);
  }

  private static long age(long seed, int fromDays, int toDays) {
    return fromDays * DAY_SECONDS
        + Math.floorMod(Digests.mix(seed, -1), (toDays - fromDays) * DAY_SECONDS);
  }

  /** From -1 up to 1, evenly, and always the same for the same arguments. */
  static double noise(long seed, long index) {
    return (Digests.mix(seed, index) >> 11) * 0x1p-52;
  }

  boolean isLive() {
    return lengthMillis == NEVER;
  }

  /** Of an on-demand title. */
  long segments() {
    return segmentAt(lengthMillis / 1000.0) + 1;
  }

  boolean has(long segment) {
    return startMillis(segment) < lengthMillis;
  }

  /** The title's length, for a segment past its end. */
  double startSeconds(long segment) {
    return startMillis(segment) / 1000.0;
  }

  double seconds(long segment) {
    return (startMillis(segment + 1) - startMillis(segment)) / 1000.0;
  }

  long segmentAt(double seconds) {
    long segment = Math.max(0, (long) (seconds / packaging.segmentSeconds()) - 1);
    while (has(segment + 1) && startSeconds(segment + 1) <= seconds) {
      segment++;
    }
    return segment;
  }

  /** The last segment that a live encoder has finished, that long after the log's start. */
  long newestAt(double logSeconds) {
    return segmentAt(ageMillis / 1000.0 + logSeconds) - 1;
  }

  /** How often the encoder had restarted when it made the segment. */
  long restarts(long segment) {
    return segment < firstRestart ? 0 : 1 + (segment - firstRestart) / restartSegments;
  }

  long number(long segment) {
    return packaging.firstNumber() + segment - lastRestart(segment);
  }

  long ticks(long segment, int timescale) {
    long millis = startMillis(segment) - startMillis(lastRestart(segment));
    return millis / 1000 * timescale + millis % 1000 * timescale / 1000;
  }

  /** When the segment's first frame was recorded. */
  long epochMillis(long segment) {
    return LOG_START_MILLIS - ageMillis + startMillis(segment);
  }

  private long lastRestart(long segment) {
    return segment < firstRestart ? 0 : segment - (segment - firstRestart) % restartSegments;
  }

  private long startMillis(long segment) {
    double shift = segment == 0 ? 0 : noise(seed, segment) * packaging.uneven() / 2;
    return Math.min(
        lengthMillis, Math.round((segment + shift) * packaging.segmentSeconds() * 1000));
  }
}
