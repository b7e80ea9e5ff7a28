package dev.playhead.prefetch;

import dev.playhead.api.Internal;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.PriorityQueue;
import java.util.Queue;

/**
 * Players reading frames from one simulated disk, with or without help. Sessions are added in order
 * of start.
 */
@Internal
public final class PlaybackModel {
  final SimulatedDisk.Queue disk;
  final Strategy strategy;
  final long readAheadBytes;
  final LoadScheduler planner;
  double now;
  long frames;
  long lateFrames;
  double stallSeconds;
  long starts;
  double startSeconds;
  long wastedBytes;
  long readBytes;
  long plans;
  long refusedPlans;

  private final PriorityQueue<SimulatedPlayer> readers =
      new PriorityQueue<>(
          Comparator.<SimulatedPlayer>comparingDouble(reader -> reader.nextTime)
              .thenComparingLong(reader -> reader.serial));
  private final PriorityQueue<Completion> completions =
      new PriorityQueue<>(Comparator.comparingDouble(Completion::time));
  private long sessions;
  private long bufferedBytes;
  private long peakBufferedBytes;

  /** What loads frames before they are read. */
  public enum Strategy {
    NONE,
    /** A window that doubles while reads are sequential, as a file system has. */
    READ_AHEAD,
    PLANS;

    public String label() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /**
   * What the players met. The wait for the first frame after a start or jump is no stall.
   *
   * @param wastedBytes loaded and never read
   */
  public record Result(
      long frames,
      long lateFrames,
      double stallSeconds,
      double meanStartSeconds,
      long readBytes,
      long wastedBytes,
      long peakBufferBytes,
      long plans,
      long refusedPlans)
      implements Serializable {
    public double lateShare() {
      return frames == 0 ? 0 : (double) lateFrames / frames;
    }
  }

  private record Completion(double time, double latency) {}

  public PlaybackModel(
      SimulatedDisk disk, Strategy strategy, Limits limits, long readAheadBytes, long seed) {
    this.disk = disk.new Queue(seed);
    this.strategy = strategy;
    this.readAheadBytes = readAheadBytes;
    planner = new LoadScheduler(limits, () -> now);
  }

  public void add(FrameIndex index, List<FrameRun> session) {
    runUntil(session.get(0).waitSeconds());
    readers.add(new SimulatedPlayer(this, sessions++, index, session));
  }

  public Result finish() {
    runUntil(Double.POSITIVE_INFINITY);
    return new Result(
        frames,
        lateFrames,
        stallSeconds,
        startSeconds / Math.max(1, starts),
        readBytes,
        wastedBytes,
        peakBufferedBytes,
        plans,
        refusedPlans);
  }

  void buffer(long bytes) {
    bufferedBytes += bytes;
    peakBufferedBytes = Math.max(peakBufferedBytes, bufferedBytes);
  }

  /** The planner learns of a load's latency only once it has finished. */
  void expect(double arrival) {
    completions.add(new Completion(arrival, arrival - now));
  }

  private void runUntil(double end) {
    while (!readers.isEmpty()) {
      double completion =
          completions.isEmpty() ? Double.POSITIVE_INFINITY : completions.element().time();
      double load = strategy == Strategy.PLANS ? planner.nextTime() : Double.POSITIVE_INFINITY;
      double next = Math.min(readers.element().nextTime, Math.min(completion, load));
      if (next > end) {
        return;
      }
      now = Math.max(now, next);
      if (next == completion) {
        planner.observe(completions.remove().latency());
      } else if (next == load) {
        planner.advance();
      } else {
        SimulatedPlayer reader = readers.remove();
        if (reader.act()) {
          readers.add(reader);
        }
      }
    }
  }
}
