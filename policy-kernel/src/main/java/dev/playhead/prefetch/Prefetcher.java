package dev.playhead.prefetch;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntList;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.NonReadableChannelException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Loads frames into the operating system's cache just before a player reads them. Reads stay
 * ordinary reads on the player's own channel, and closing that channel stops its plans. Any thread
 * may call.
 */
public final class Prefetcher implements AutoCloseable {
  private static final int LOADERS = 4;
  private static final int BUFFER_BYTES = 1 << 18;

  private final long originNanos = System.nanoTime();
  private final LoadScheduler planner;
  private final List<Thread> threads = new ArrayList<>();
  // Guarded by the planner.
  private final ArrayDeque<Load> loads = new ArrayDeque<>();
  private boolean closed;

  private record Load(FileChannel file, Plan plan, IntList frames, double issued) {}

  public Prefetcher(Limits limits) {
    planner = new LoadScheduler(limits, this::now);
    threads.add(new Thread(this::plan, "prefetch-planner"));
    IntStream.range(0, LOADERS)
        .forEach(i -> threads.add(new Thread(this::load, "prefetch-loader-" + i)));
    threads.forEach(thread -> thread.setDaemon(true));
    threads.forEach(Thread::start);
  }

  /**
   * Starts a plan at the first frame, or at the last if the rate is negative.
   *
   * @param rate selected frames per second
   * @throws IllegalArgumentException if a frame lies past the end of the file, or the rate is 0
   */
  public Admission start(FileChannel file, FrameIndex index, FramePattern pattern, double rate)
      throws IOException {
    index.requireWithin(file.size());
    Device device =
        new Device() {
          @Override
          public void load(Plan plan, IntList frames) {
            loads.add(new Load(file, plan, frames, now()));
            planner.notifyAll();
          }

          @Override
          public boolean isOpen() {
            return file.isOpen() && !closed;
          }
        };
    return planner.start(device, index, rate < 0 ? index.frames() - 1 : 0, pattern, rate);
  }

  /** Stops every plan, and returns when no load or thread is left. The files stay open. */
  @Override
  public void close() {
    synchronized (planner) {
      closed = true;
      planner.stopAll();
      planner.notifyAll();
    }
    // The threads are never interrupted, since that would close the player's channel.
    boolean interrupted = false;
    for (Thread thread : threads) {
      while (thread.isAlive()) {
        try {
          thread.join();
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private double now() {
    return (System.nanoTime() - originNanos) / 1e9;
  }

  private void plan() {
    synchronized (planner) {
      while (!closed) {
        planner.advance();
        await(planner.nextTime() - now());
      }
    }
  }

  private void load() {
    ByteBuffer scratch = ByteBuffer.allocateDirect(BUFFER_BYTES);
    for (Load load = take(); load != null; load = take()) {
      try {
        warm(load, scratch);
        planner.observe(now() - load.issued());
      } catch (ClosedChannelException e) {
        planner.stop(load.plan());
      } catch (IOException | NonReadableChannelException e) {
        planner.fail(
            load.plan(),
            e instanceof IOException failure
                ? failure
                : new IOException("The file is not open for reading", e));
      }
    }
  }

  private @Nullable Load take() {
    synchronized (planner) {
      while (!closed && loads.isEmpty()) {
        await(Double.POSITIVE_INFINITY);
      }
      return closed ? null : loads.remove();
    }
  }

  /** Reads the batch in the order of the file, neighbouring frames at once. */
  private void warm(Load load, ByteBuffer scratch) throws IOException {
    FrameIndex index = load.plan().index;
    int[] frames = load.frames().toIntArray();
    IntArrays.mergeSort(frames, (a, b) -> Long.compare(index.offset(a), index.offset(b)));
    for (int i = 0; i < frames.length; ) {
      long position = index.offset(frames[i]);
      long end = position;
      for (; i < frames.length && index.offset(frames[i]) <= end; i++) {
        end = Math.max(end, index.offset(frames[i]) + index.length(frames[i]));
      }
      while (position < end && !planner.isStopped(load.plan())) {
        int read =
            load.file()
                .read(
                    scratch.clear().limit((int) Math.min(BUFFER_BYTES, end - position)), position);
        if (read < 0) {
          throw new EOFException("The file has shrunk, and ends before byte " + end);
        }
        position += read;
      }
    }
  }

  @SuppressWarnings("WaitNotInLoop") // Both callers loop.
  private void await(double seconds) {
    try {
      planner.wait((long) Math.max(1, Math.min(60_000, 1000 * seconds)));
    } catch (InterruptedException e) {
      // Only close ends these threads.
    }
  }
}
