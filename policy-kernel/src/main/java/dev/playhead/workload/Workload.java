package dev.playhead.workload;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An audience described by distributions: Poisson arrivals, Zipf popularity, and viewers who seek,
 * loop and pause. Lengths are in seconds.
 *
 * @param stepSeconds every length and position is a multiple of this
 * @param watched the share of its video's length for which a session plays; without one it plays to
 *     the end
 * @param rates playback rates, each as likely as the next
 */
public record Workload(
    double durationSeconds,
    double arrivalSeconds,
    double stepSeconds,
    int servers,
    Videos videos,
    @Nullable Distribution watched,
    List<Double> rates,
    @Nullable Seeks seeks,
    @Nullable Loops loops,
    @Nullable Pauses pauses)
    implements Audience {

  /** The catalogue. Bitrates are in bit/s; without any the settings' applies. */
  public record Videos(int count, Distribution length, double zipf, List<Double> bitrates)
      implements Serializable {
    private static final String PREFIX = "video-";

    /** The most popular video has rank 1. */
    public int rank(String name) {
      return Integer.parseInt(name.substring(PREFIX.length()));
    }

    String name(int rank) {
      String digits = Integer.toString(rank);
      return PREFIX + "0".repeat(Integer.toString(count).length() - digits.length()) + digits;
    }
  }

  /**
   * Jumps after each inter-seek time.
   *
   * @param distance without one, a seek goes anywhere in the video
   * @param hotSpots places in each video that attract seeks, the first the most
   * @param toHotSpot the share of seeks that go to one
   */
  public record Seeks(
      Distribution interval,
      @Nullable Distribution distance,
      double forward,
      int hotSpots,
      double toHotSpot)
      implements Serializable {}

  /**
   * ABM's loops: after an exponential time, the last stretch is replayed {@code count} times.
   *
   * @param intervals the mean interval between loops (IBL) of each video by rank; the list repeats
   */
  public record Loops(List<Double> intervals, Distribution length, Distribution count)
      implements Serializable {}

  /** Pauses, and the playing time between them. */
  public record Pauses(Distribution interval, Distribution length) implements Serializable {}

  @Override
  public int slices() {
    return (int) Math.ceil(durationSeconds / sliceSeconds());
  }

  @Override
  public double expectedSessions() {
    return durationSeconds / arrivalSeconds;
  }

  @Override
  public Generator generator(long seed) {
    return new WorkloadGenerator(this, seed);
  }

  /** The same viewers, that many times as many. */
  public Workload scaled(double audience) {
    return new Workload(
        durationSeconds,
        arrivalSeconds / audience,
        stepSeconds,
        servers,
        videos,
        watched,
        rates,
        seeks,
        loops,
        pauses);
  }

  double sliceSeconds() {
    return SLICE_SESSIONS * arrivalSeconds;
  }
}
