package dev.playhead.calibrate;

import dev.playhead.api.InputException;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.cache.Measures;
import dev.playhead.replay.cache.Simulation;
import dev.playhead.replay.requests.Batch;
import dev.playhead.replay.requests.Trace;
import dev.playhead.workspace.spans.TraceFiles;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.io.Serializable;
import java.util.BitSet;
import java.util.Set;

/** One cache's requests with their logged status, against which models are replayed. */
final class LoggedCache {

  private final Trace trace;
  private final Steps steps;
  // By the number of the request.
  private final BitSet loggedHits = new BitSet();
  private final BitSet loggedMisses = new BitSet();
  private int logged;

  /** The requests for a block that no earlier one has asked for. */
  private final BitSet firsts = new BitSet();

  /**
   * The blocks that the real cache held when the log began. Those asked for last have lasted
   * longest, and come last.
   */
  private final IntArrayList warm = new IntArrayList();

  private long startMicros = Long.MAX_VALUE;
  private int surveyed = -1;

  /**
   * The steps of time in which misses are compared. Requests before the first only fill the cache.
   */
  record Steps(long fromMicros, long stepMicros) implements Serializable {
    static Steps between(long fromMicros, long lastMicros) {
      return new Steps(fromMicros, (lastMicros - fromMicros) / Agreement.STEPS + 1);
    }
  }

  LoggedCache(TraceFiles files, Steps steps) throws IOException {
    this.steps = steps;
    trace = files.trace();
    files.loggedHits(
        hit -> {
          if (hit != null) {
            (hit ? loggedHits : loggedMisses).set(logged);
          }
          logged++;
        });
    if (logged != trace.requests()) {
      throw new InputException(
          "This workspace also has plays from players' events, which the cache did not log as such."
              + " Ingest the cache's log by itself.");
    }
    BitSet seen = new BitSet();
    trace.replay(batch -> survey(batch, seen));
  }

  private void survey(Batch batch, BitSet seen) {
    for (int place = 0; place < batch.size(); place++) {
      startMicros = Math.min(startMicros, batch.timeMicros(place));
      surveyed += batch.continues(place) ? 0 : 1;
      if (!seen.get(batch.block(place))) {
        seen.set(batch.block(place));
        firsts.set(surveyed);
        if (loggedHits.get(surveyed)) {
          warm.add(batch.block(place));
        }
      }
    }
  }

  Agreement compare(Guess guess) {
    Simulation simulation =
        new Simulation(
            trace,
            guess.settings(),
            Capacity.ofBytes(guess.bytes()),
            Measures.whole(steps.stepMicros(), Set.of()));
    warm.forEach((int block) -> simulation.warm(startMicros, block));
    Tally tally = new Tally();
    trace.replay(
        batch -> {
          int missed = simulation.serve(batch);
          for (int place = 0, miss = 0; place < batch.size(); place++) {
            if (!batch.continues(place)) {
              tally.next(batch.timeMicros(place));
            }
            if (miss < missed && simulation.miss(miss) == place) {
              tally.missed = true;
              miss++;
            }
          }
        });
    tally.next(0);
    return tally.agreement;
  }

  /** Counts a request when the next begins, since its blocks may run on into another batch. */
  private final class Tally {
    final Agreement agreement = new Agreement();
    boolean missed;
    private int request = -1;
    private long timeMicros;

    void next(long nextMicros) {
      if (request >= 0
          && (loggedHits.get(request) || loggedMisses.get(request))
          && timeMicros >= steps.fromMicros()) {
        agreement.count(
            (int)
                Math.min(
                    Agreement.STEPS - 1, (timeMicros - steps.fromMicros()) / steps.stepMicros()),
            firsts.get(request),
            loggedMisses.get(request),
            missed);
      }
      request++;
      timeMicros = nextMicros;
      missed = false;
    }
  }
}
