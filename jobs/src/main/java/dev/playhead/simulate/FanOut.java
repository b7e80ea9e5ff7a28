package dev.playhead.simulate;

import static java.util.Objects.requireNonNull;

import dev.playhead.context.Context;
import dev.playhead.replay.cache.Demand;
import dev.playhead.replay.cache.Outcome;
import dev.playhead.replay.cache.Simulation;
import dev.playhead.replay.requests.Footprint;
import dev.playhead.row.ResultRow;
import dev.playhead.tasks.BroadcastValue;
import dev.playhead.tasks.LabelledSpark;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.Cancellation;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.ObjectFiles;
import dev.playhead.workspace.traces.TraceFiles;
import java.io.IOException;
import java.io.Serializable;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes a cell of each partition of each simulation. Tasks keep all else in checkpoints, and the
 * driver gets a row of each.
 */
record FanOut(Context context, Runner runner, TaskPlanner planner, boolean details) {
  /** A row, or why there is none. */
  record Reply(@Nullable ResultRow row, String failure) {}

  /** Turns an outcome into a simulation's rows, and saves them. All tasks share one. */
  private record RowWriter(
      Scenario scenario,
      Footprint footprint,
      VideoSelection videos,
      Sample.Replayed replayed,
      boolean details)
      implements Serializable {
    ResultRow finish(Checkpoint checkpoint, Outcome outcome) throws IOException {
      SimulationRows rows =
          SimulationRows.of(
              checkpoint.spec(),
              scenario,
              outcome,
              footprint,
              videos.estimate(
                  outcome,
                  checkpoint.spec().size().resolve(footprint),
                  checkpoint.portion(),
                  replayed),
              details);
      checkpoint.save(rows);
      return rows.result();
    }
  }

  /** One of a simulation's partitions, whose outcome waits in a file to be added to the others. */
  private record Partition(Replay replay, Location file) implements Cell<Boolean> {
    @Override
    public Needs needs() {
      return replay.needs();
    }

    @Override
    public Optional<Boolean> finishedEarlier() throws IOException {
      return ObjectFiles.find(file, Outcome.class).map(outcome -> true);
    }

    @Override
    public Running<Boolean> start(Demand demand) {
      Simulation simulation = replay.start(demand);
      return new Running<>(
          simulation::serve,
          () -> {
            ObjectFiles.write(file, simulation.finish());
            return true;
          });
    }
  }

  /** Adds up the outcomes in a folder, whose files are numbered from 0. */
  static Outcome sum(Location folder, int partitions) throws IOException {
    Outcome sum = ObjectFiles.read(folder.child("0"), Outcome.class);
    for (int number = 1; number < partitions; number++) {
      Cancellation.check();
      sum = sum.plus(ObjectFiles.read(folder.child(Integer.toString(number)), Outcome.class));
    }
    return sum;
  }

  /** Returns a row or a failure for each. */
  Map<SimulationSpec, Reply> run(Map<SimulationSpec, Checkpoint> open, String step)
      throws IOException {
    List<TraceFiles> inputs = planner.inputs();
    BroadcastValue<RowWriter> writer =
        new BroadcastValue<>(
            context.cluster().spark(),
            new RowWriter(
                planner.scenario(),
                planner.totals().footprint(),
                planner.videos(),
                planner.replayed(),
                details));
    return inputs.size() == 1
        ? runWhole(open, inputs.get(0), writer, step)
        : runDivided(open, inputs, writer, step);
  }

  private Map<SimulationSpec, Reply> runWhole(
      Map<SimulationSpec, Checkpoint> open,
      TraceFiles input,
      BroadcastValue<RowWriter> writer,
      String step) {
    Map<SimulationSpec, Runner.Pending<ResultRow>> rows = new HashMap<>();
    open.forEach(
        (spec, checkpoint) ->
            rows.put(
                spec,
                runner.add(
                    planner
                        .replay(spec, input)
                        .giving(outcome -> writer.value().finish(checkpoint, outcome)))));
    runner.run(step, planner.videos().detailed());
    Map<SimulationSpec, Reply> replies = new HashMap<>();
    rows.forEach((spec, row) -> replies.put(spec, new Reply(row.value(), row.failure())));
    return replies;
  }

  private Map<SimulationSpec, Reply> runDivided(
      Map<SimulationSpec, Checkpoint> open,
      List<TraceFiles> inputs,
      BroadcastValue<RowWriter> writer,
      String step)
      throws IOException {
    int count = inputs.size();
    Map<SimulationSpec, List<Runner.Pending<Boolean>>> partitions = new LinkedHashMap<>();
    open.forEach(
        (spec, checkpoint) ->
            partitions.put(
                spec,
                IntStream.range(0, count)
                    .mapToObj(
                        number ->
                            runner.add(
                                new Partition(
                                    planner.replay(spec, inputs.get(number)),
                                    checkpoint.partitions().child(Integer.toString(number)))))
                    .toList()));
    runner.run(step, planner.videos().detailed());
    Map<SimulationSpec, Reply> replies = new HashMap<>();
    partitions.forEach(
        (spec, parts) ->
            parts.stream()
                .filter(part -> part.value() == null)
                .findFirst()
                .ifPresent(failed -> replies.put(spec, new Reply(null, failed.failure()))));
    List<SimulationSpec> whole =
        open.keySet().stream().filter(spec -> !replies.containsKey(spec)).toList();
    List<Checkpoint> checkpoints =
        whole.stream().map(spec -> requireNonNull(open.get(spec))).toList();
    List<ResultRow> sums =
        Tasks.mapInBatches(
            new LabelledSpark(context.cluster().spark(), step),
            checkpoints,
            checkpoint -> writer.value().finish(checkpoint, sum(checkpoint.partitions(), count)));
    for (int i = 0; i < sums.size(); i++) {
      replies.put(whole.get(i), new Reply(sums.get(i), ""));
      checkpoints.get(i).partitions().delete();
    }
    return replies;
  }
}
