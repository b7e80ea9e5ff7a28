package dev.playhead.simulate;

import dev.playhead.api.Internal;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.cache.Demand;
import dev.playhead.replay.cache.Measures;
import dev.playhead.replay.cache.Outcome;
import dev.playhead.replay.cache.Simulation;
import dev.playhead.replay.requests.Footprint;
import dev.playhead.tasks.Tasks;
import dev.playhead.workspace.traces.TraceFiles;
import java.io.Serializable;

/** A policy at a capacity on one trace: the part that all cells which simulate have in common. */
@Internal
public record Replay(Cell.Needs needs, String policy, Capacity capacity) implements Serializable {
  public Replay(
      TraceFiles input,
      Measures measures,
      PolicySpec policy,
      Capacity capacity,
      Footprint footprint) {
    this(
        new Cell.Needs(
            input,
            measures,
            policy.toString(),
            policy.type().cost(),
            TaskMemory.estimate(policy, input.cache, footprint)),
        policy.toString(),
        capacity);
  }

  public Simulation start(Demand demand) {
    return new Simulation(demand, PolicySpec.parse(policy), capacity);
  }

  /** The cell that runs it, and gives what the summary makes of its outcome. */
  public <R> Cell<R> giving(Tasks.Work<Outcome, R> summary) {
    return new Summarized<>(this, summary);
  }

  private record Summarized<R>(Replay replay, Tasks.Work<Outcome, R> summary) implements Cell<R> {
    @Override
    public Needs needs() {
      return replay.needs;
    }

    @Override
    public Running<R> start(Demand demand) {
      Simulation simulation = replay.start(demand);
      return new Running<>(simulation::serve, () -> summary.run(simulation.finish()));
    }
  }
}
