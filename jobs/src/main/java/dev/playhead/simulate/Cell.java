package dev.playhead.simulate;

import dev.playhead.api.Internal;
import dev.playhead.replay.cache.Demand;
import dev.playhead.replay.cache.Measures;
import dev.playhead.replay.requests.Batch;
import dev.playhead.workspace.traces.TraceFiles;
import java.io.IOException;
import java.io.Serializable;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.commons.io.function.IOSupplier;

/**
 * One single-threaded replay of a trace: a simulation, a comparison with the log, or the LRU curve.
 * The {@link Runner} gives it to a task.
 *
 * @param <R> what the driver gets, which has to be small and serializable
 */
@Internal
public interface Cell<R> extends Serializable {
  Needs needs();

  /** What an earlier command, or an earlier attempt of the task, has saved. */
  default Optional<R> finishedEarlier() throws IOException {
    return Optional.empty();
  }

  Running<R> start(Demand demand) throws IOException;

  /**
   * Cells with the same trace and measures can share a pass over it.
   *
   * @param name as in "Simulating ... needs"
   * @param cost about its time for a request, as a multiple of LRU's
   */
  record Needs(TraceFiles input, Measures measures, String name, double cost, long memoryBytes)
      implements Serializable {}

  /** A cell that is being fed. */
  record Running<R>(Consumer<Batch> serve, IOSupplier<R> finish) {}
}
