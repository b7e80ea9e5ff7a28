package dev.playhead.prefetch;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Admits plans and decides when each batch of frames is loaded. It has no thread or clock of its
 * own, so the same planner drives real files and the simulated disk.
 */
final class LoadScheduler {
  /** A batch is this much playing time, about a group of pictures. */
  static final double BATCH_SECONDS = 0.5;

  private static final double FASTEST = 1e6;

  private final Limits limits;
  private final DoubleSupplier clock;
  private final double leastLatency;
  private final Set<Plan> running = new LinkedHashSet<>();
  private final TreeSet<Entry> agenda =
      new TreeSet<>(Comparator.comparingDouble(Entry::due).thenComparingLong(Entry::serial));
  private final Map<Plan, Entry> entries = new HashMap<>();
  private double latency;
  private double bandwidth;
  private long batchBytes;
  private long serial;

  private record Entry(double due, long serial, Plan plan) {}

  /** The clock gives seconds. */
  LoadScheduler(Limits limits, DoubleSupplier clock) {
    this.limits = limits;
    this.clock = clock;
    leastLatency = limits.leastLatency().toNanos() / 1e9;
    latency = leastLatency;
  }

  synchronized Admission start(
      Device device, FrameIndex index, int frame, FramePattern pattern, double rate) {
    return modify(new Plan(this, device, index), frame, pattern, rate);
  }

  synchronized Admission modify(Plan plan, int frame, FramePattern pattern, double rate) {
    if (plan.stopped || !plan.device.isOpen()) {
      throw new IllegalStateException("The plan has been stopped, or its file closed");
    }
    if (frame < 0 || frame >= plan.index.frames()) {
      throw new IllegalArgumentException(
          "Frame "
              + frame
              + " is not in the index, which has frames 0 to "
              + (plan.index.frames() - 1));
    }
    if (!(Math.abs(rate) >= 1 / FASTEST && Math.abs(rate) <= FASTEST)) {
      throw new IllegalArgumentException(
          "A rate is frames per second, negative for backwards and at most a million, not " + rate);
    }
    int frames = (int) Math.ceil(Math.abs(rate) * BATCH_SECONDS);
    long bytes = plan.index.largestBatch(pattern, frames);
    Refusal refusal = refusal(plan, bytes, bandwidth(bytes, frames, rate));
    if (refusal != null) {
      // A plan on a closed file may still hold what this one needs.
      List.copyOf(running).stream().filter(other -> !other.device.isOpen()).forEach(this::stop);
      refusal = refusal(plan, bytes, bandwidth(bytes, frames, rate));
    }
    if (refusal != null) {
      return refusal;
    }
    int direction = rate < 0 ? -1 : 1;
    boolean seamless =
        running.contains(plan)
            && direction == plan.direction()
            && pattern.equals(plan.pattern)
            && direction * (frame - plan.firstFrame) >= 0
            && direction * (plan.nextFrame - frame) >= 0
            && (plan.nextFrame - frame) * direction
                <= pattern.bits().length() * (2.0 * plan.batchFrames + depth(plan));
    release(plan);
    plan.pattern = pattern;
    plan.rate = rate;
    plan.batchFrames = frames;
    plan.batchBytes = bytes;
    running.add(plan);
    bandwidth += bandwidth(plan);
    batchBytes += bytes;
    plan.firstFrame = pattern.seek(frame, direction);
    plan.firstDue = clock.getAsDouble() + (seamless ? 0 : lead());
    plan.nextDue = plan.firstDue;
    // After a mere change of rate, the frames that are already on their way are not loaded again.
    for (int loaded = plan.firstFrame;
        seamless && direction * (plan.nextFrame - loaded) > 0;
        loaded = pattern.seek(loaded + direction, direction)) {
      plan.nextDue += 1 / Math.abs(rate);
    }
    plan.nextFrame = seamless ? plan.nextFrame : plan.firstFrame;
    schedule(plan);
    notifyAll();
    return plan;
  }

  synchronized void stop(Plan plan) {
    plan.stopped = true;
    release(plan);
  }

  synchronized void fail(Plan plan, IOException failure) {
    plan.failure = failure;
    stop(plan);
  }

  synchronized void stopAll() {
    List.copyOf(running).forEach(this::stop);
  }

  synchronized boolean isRunning(Plan plan) {
    return running.contains(plan) && plan.device.isOpen();
  }

  synchronized boolean isStopped(Plan plan) {
    return plan.stopped;
  }

  synchronized double delaySeconds(Plan plan) {
    return Math.max(0, plan.firstDue - clock.getAsDouble());
  }

  synchronized double depth(Plan plan) {
    return lead() * Math.abs(plan.rate);
  }

  /** A batch took that long. The estimate rises quickly and falls slowly. */
  synchronized void observe(double seconds) {
    latency =
        Math.max(leastLatency, latency + (seconds - latency) * (seconds > latency ? 0.25 : 0.02));
    notifyAll();
  }

  /** When {@link #advance} next has work. */
  synchronized double nextTime() {
    return agenda.isEmpty() ? Double.POSITIVE_INFINITY : issueTime(agenda.first());
  }

  /** Issues the loads that are due. */
  synchronized void advance() {
    while (nextTime() <= clock.getAsDouble()) {
      Plan plan = agenda.first().plan();
      if (!plan.device.isOpen()) {
        stop(plan);
      } else if (!plan.hasFramesLeft()) {
        release(plan);
      } else {
        IntList frames = new IntArrayList();
        for (;
            frames.size() < plan.batchFrames && plan.hasFramesLeft();
            plan.nextFrame =
                plan.pattern.seek(plan.nextFrame + plan.direction(), plan.direction())) {
          frames.add(plan.nextFrame);
        }
        plan.nextDue += frames.size() / Math.abs(plan.rate);
        schedule(plan);
        plan.device.load(plan, frames);
      }
    }
  }

  /**
   * How long before it is due a frame is loaded. When latency grows past what memory allows, memory
   * wins.
   */
  private double lead() {
    double affordable =
        bandwidth > 0
            ? (limits.memoryBytes() - 2.0 * batchBytes) / bandwidth
            : Double.POSITIVE_INFINITY;
    return Math.min(latency * limits.rho(), affordable);
  }

  private double issueTime(Entry entry) {
    return entry.due() - lead();
  }

  /** A plan holds what it reads during the lead, the batch being read and the one being loaded. */
  private @Nullable Refusal refusal(Plan plan, long bytes, double needed) {
    boolean replaces = running.contains(plan);
    double otherBandwidth = bandwidth - (replaces ? bandwidth(plan) : 0);
    double lead = latency * limits.rho();
    double freeMemory =
        limits.memoryBytes()
            - otherBandwidth * lead
            - 2.0 * (batchBytes - (replaces ? plan.batchBytes : 0));
    if (needed > (limits.bytesPerSecond() - otherBandwidth) + 1e-9 * needed) {
      return new Refusal(
          Refusal.Resource.BANDWIDTH, needed, limits.bytesPerSecond() - otherBandwidth);
    }
    return needed * lead + 2 * bytes > freeMemory
        ? new Refusal(Refusal.Resource.MEMORY, needed * lead + 2 * bytes, Math.max(0, freeMemory))
        : null;
  }

  /** A plan that has loaded its last frame stays until that frame has been read. */
  private void schedule(Plan plan) {
    Entry entry = new Entry(plan.nextDue + (plan.hasFramesLeft() ? 0 : lead()), serial++, plan);
    Entry old = entries.put(plan, entry);
    if (old != null) {
      agenda.remove(old);
    }
    agenda.add(entry);
  }

  private void release(Plan plan) {
    if (running.remove(plan)) {
      agenda.remove(requireNonNull(entries.remove(plan)));
      bandwidth = running.isEmpty() ? 0 : bandwidth - bandwidth(plan);
      batchBytes -= plan.batchBytes;
    }
  }

  private static double bandwidth(Plan plan) {
    return bandwidth(plan.batchBytes, plan.batchFrames, plan.rate);
  }

  /** That of the plan's heaviest batch, so that admitted plans never queue up without end. */
  private static double bandwidth(long bytes, int frames, double rate) {
    return bytes * Math.abs(rate) / frames;
  }
}
