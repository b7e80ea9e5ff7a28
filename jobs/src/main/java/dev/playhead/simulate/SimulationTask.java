package dev.playhead.simulate;

import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.cache.Measures;
import dev.playhead.replay.cache.Outcome;
import dev.playhead.replay.cache.Simulation;
import dev.playhead.replay.requests.Trace;
import dev.playhead.workspace.spans.TraceFiles;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** One simulation. A policy's failure is its result, so that it costs no other simulation. */
record SimulationTask(
    TraceFiles input, String policy, Capacity capacity, Measures measures, long memoryBytes)
    implements Serializable {

  record Result(@Nullable Outcome outcome, String failure) implements Serializable {}

  /** The detailed videos are the same for all tasks, so they travel apart. */
  Result run(Set<String> detailed) throws IOException {
    Trace trace = input.trace();
    Measures all =
        new Measures(
            measures.fromMicros(),
            measures.splitMicros(),
            measures.untilMicros(),
            measures.windowMicros(),
            detailed);
    return TaskMemory.within(
        memoryBytes,
        () -> {
          try {
            return new Result(Simulation.run(trace, PolicySpec.parse(policy), capacity, all), "");
          } catch (UncheckedIOException e) {
            throw e.getCause();
          } catch (CancellationException e) {
            throw e;
          } catch (RuntimeException
              | LinkageError
              | AssertionError
              | StackOverflowError
              | OutOfMemoryError e) {
            return new Result(
                null, e + (e.getStackTrace().length == 0 ? "" : " at " + e.getStackTrace()[0]));
          }
        });
  }
}
