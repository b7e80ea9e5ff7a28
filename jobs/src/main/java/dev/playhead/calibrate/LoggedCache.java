package dev.playhead.calibrate;

import dev.playhead.flat.Bits;
import dev.playhead.replay.cache.Simulation;
import dev.playhead.replay.requests.Batch;
import dev.playhead.replay.requests.Trace;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.BitSet;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * What one cache's log shows before any model is replayed against it. An executor's tasks share it.
 */
final class LoggedCache {
  private static final Map<Trace, LoggedCache> SURVEYED = new WeakHashMap<>();

  /** By their numbers, the requests for a block that no earlier one has asked for. */
  private final BitSet firsts = new BitSet();

  /**
   * The blocks that the real cache held when the log began. Those asked for last have lasted
   * longest, and come last.
   */
  private final IntArrayList warm = new IntArrayList();

  private long startMicros = Long.MAX_VALUE;
  private int surveyed = -1;
  private boolean wasHit;

  /**
   * The steps of time in which misses are compared. Requests before the first only fill the cache.
   */
  record Steps(long fromMicros, long stepMicros) implements Serializable {
    static Steps between(long fromMicros, long lastMicros) {
      return new Steps(fromMicros, (lastMicros - fromMicros) / Agreement.STEPS + 1);
    }
  }

  private LoggedCache(Trace trace) {
    Bits seen = new Bits(trace.blocks().count());
    trace.replay(batch -> survey(batch, seen));
  }

  static synchronized LoggedCache of(Trace trace) {
    return SURVEYED.computeIfAbsent(trace, LoggedCache::new);
  }

  /** Warms the model up as the real cache was, and returns what compares the two from then on. */
  Tally compare(Simulation model, Steps steps) {
    warm.forEach((int block) -> model.warm(startMicros, block));
    return new Tally(model, steps);
  }

  private void survey(Batch batch, Bits seen) {
    for (int place = 0; place < batch.size(); place++) {
      startMicros = Math.min(startMicros, batch.timeMicros(place));
      if (!batch.continues(place)) {
        surveyed = Math.incrementExact(surveyed);
        wasHit = Boolean.TRUE.equals(batch.loggedHit(place));
      }
      if (!seen.get(batch.block(place))) {
        seen.set(batch.block(place));
        firsts.set(surveyed);
        if (wasHit) {
          warm.add(batch.block(place));
        }
      }
    }
  }

  /** Counts a request when the next begins, since its blocks may run on into another batch. */
  final class Tally {
    private final Simulation model;
    private final Steps steps;
    private final Agreement agreement = new Agreement();
    private int step;

    // Of the latest request.
    private int request = -1;
    private long timeMicros;
    private @Nullable Boolean loggedHit;
    private boolean missed;

    private Tally(Simulation model, Steps steps) {
      this.model = model;
      this.steps = steps;
    }

    void serve(Batch batch) {
      int misses = model.serve(batch);
      for (int place = 0, miss = 0; place < batch.size(); place++) {
        if (!batch.continues(place)) {
          count();
          request++;
          timeMicros = batch.timeMicros(place);
          loggedHit = batch.loggedHit(place);
          missed = false;
        }
        if (miss < misses && model.miss(miss) == place) {
          missed = true;
          miss++;
        }
      }
    }

    Agreement finish() {
      count();
      return agreement;
    }

    private void count() {
      if (loggedHit == null || timeMicros < steps.fromMicros()) {
        return;
      }
      while (step < Agreement.STEPS - 1
          && timeMicros - steps.fromMicros() >= (step + 1) * steps.stepMicros()) {
        step++;
      }
      agreement.count(step, firsts.get(request), !loggedHit, missed);
    }
  }
}
