package dev.playhead.prefetch;

import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One simulated player. It reads each frame when it is due, and stalls while the frame is not
 * there.
 */
final class SimulatedPlayer implements Device {
  private static final double ON_TIME = 1e-6;

  final long serial;
  double nextTime;

  private final PlaybackModel model;
  private final FrameIndex index;
  private final List<FrameRun> stretches;

  /** When each frame that was loaded and not yet read is in memory. */
  private final Int2DoubleOpenHashMap loaded = new Int2DoubleOpenHashMap();

  private @Nullable Plan plan;
  private int stretch;
  private int left = -1;
  private int frame;
  private int lastRead = Integer.MIN_VALUE;

  /** When the player began to wait for the first frame after a start or a jump; else NaN. */
  private double waitingSince = Double.NaN;

  private long windowBytes;
  private int aheadEnd;

  SimulatedPlayer(PlaybackModel model, long serial, FrameIndex index, List<FrameRun> stretches) {
    this.model = model;
    this.serial = serial;
    this.index = index;
    this.stretches = stretches;
    nextTime = stretches.get(0).waitSeconds();
    loaded.defaultReturnValue(Double.NaN);
  }

  /** Does what is due now. Returns whether there is more to do. */
  boolean act() {
    FrameRun current = stretches.get(stretch);
    if (left < 0) {
      begin(current);
    } else if (left > 0 && frame >= 0 && frame < index.frames()) {
      read(current);
    } else {
      boolean last = ++stretch == stretches.size();
      if (last || stretches.get(stretch).waitSeconds() > 0) {
        stopPlan();
      }
      if (last) {
        discard();
        return false;
      }
      nextTime += stretches.get(stretch).waitSeconds();
      left = -1;
    }
    return true;
  }

  @Override
  public void load(Plan ignored, IntList frames) {
    double arrival = fetch(frames);
    if (!Double.isNaN(arrival)) {
      model.expect(arrival);
    }
  }

  private void begin(FrameRun next) {
    int first = Math.min(index.frames() - 1, next.firstFrame());
    boolean goesOn =
        first == frame
            && lastRead >= 0
            && next.pattern().equals(stretches.get(stretch - 1).pattern())
            && next.rate() * stretches.get(stretch - 1).rate() > 0;
    frame = next.pattern().seek(first, next.rate() < 0 ? -1 : 1);
    left = next.frames();
    if (!goesOn) {
      discard();
      stopPlan();
    }
    waitingSince = goesOn && next.waitSeconds() == 0 ? Double.NaN : model.now;
    if (model.strategy == PlaybackModel.Strategy.PLANS) {
      model.plans++;
      Admission admission =
          plan == null
              ? model.planner.start(this, index, first, next.pattern(), next.rate())
              : plan.modify(first, next.pattern(), next.rate());
      if (admission instanceof Plan admitted) {
        plan = admitted;
        nextTime += model.planner.delaySeconds(admitted);
      } else {
        model.refusedPlans++;
        stopPlan();
      }
    }
  }

  private void read(FrameRun current) {
    if (!loaded.containsKey(frame)) {
      fetch(IntList.of(frame));
    }
    double shown = Math.max(model.now, loaded.remove(frame));
    model.buffer(-index.length(frame));
    model.frames++;
    if (!Double.isNaN(waitingSince)) {
      model.starts++;
      model.startSeconds += shown - waitingSince;
      waitingSince = Double.NaN;
    } else if (shown > model.now + ON_TIME) {
      model.lateFrames++;
      model.stallSeconds += shown - model.now;
    }
    if (model.strategy == PlaybackModel.Strategy.READ_AHEAD) {
      readAhead();
    }
    int direction = current.rate() < 0 ? -1 : 1;
    lastRead = frame;
    frame = current.pattern().seek(frame + direction, direction);
    left--;
    nextTime = shown + 1 / Math.abs(current.rate());
  }

  /** Once less than a window lies ahead, it loads the next, twice as large up to the limit. */
  private void readAhead() {
    if (frame != lastRead + 1 || aheadEnd <= frame) {
      aheadEnd = frame + 1;
    }
    if (frame != lastRead + 1) {
      windowBytes = 0;
      return;
    }
    if (aheadEnd < index.frames()
        && index.offset(aheadEnd) - index.offset(frame + 1) <= windowBytes) {
      windowBytes =
          Math.min(
              model.readAheadBytes, windowBytes == 0 ? 4L * index.length(frame) : 2 * windowBytes);
      IntList frames = new IntArrayList();
      for (long start = index.offset(aheadEnd);
          aheadEnd < index.frames() && index.offset(aheadEnd) - start < windowBytes; ) {
        frames.add(aheadEnd++);
      }
      fetch(frames);
    }
  }

  /**
   * Reads those of the frames that are not yet loaded. Returns when they arrive, or NaN if there
   * are none.
   */
  private double fetch(IntList frames) {
    int[] missing =
        frames.intStream().filter(candidate -> !loaded.containsKey(candidate)).toArray();
    if (missing.length == 0) {
      return Double.NaN;
    }
    long bytes = Arrays.stream(missing).mapToLong(index::length).sum();
    double arrival = model.disk.read(model.now, bytes);
    for (int each : missing) {
      loaded.put(each, arrival);
    }
    model.readBytes += bytes;
    model.buffer(bytes);
    return arrival;
  }

  private void discard() {
    long bytes = loaded.keySet().intStream().mapToLong(index::length).sum();
    model.wastedBytes += bytes;
    model.buffer(-bytes);
    loaded.clear();
  }

  private void stopPlan() {
    if (plan != null) {
      plan.stop();
      plan = null;
    }
  }
}
