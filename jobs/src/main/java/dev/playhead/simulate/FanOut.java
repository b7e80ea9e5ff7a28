package dev.playhead.simulate;

import static java.util.Objects.requireNonNull;

import dev.playhead.context.Context;
import dev.playhead.replay.cache.Outcome;
import dev.playhead.replay.requests.Footprint;
import dev.playhead.row.ResultRow;
import dev.playhead.tasks.BroadcastValue;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.Cancellation;
import dev.playhead.trace.Units;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.ObjectFiles;
import dev.playhead.workspace.spans.TraceFiles;
import java.io.IOException;
import java.io.Serializable;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * Runs simulations as one task for each partition. Tasks keep all else in checkpoints, and the
 * driver gets a row of each.
 */
record FanOut(Context context, TaskPlanner planner, boolean details) {
  /** A row, a failure, or neither for a partition that has yet to be added to the others. */
  record Reply(@Nullable ResultRow row, String failure) implements Serializable {}

  /** What one task simulates. */
  record Cell(SimulationSpec spec, int partition) {}

  /** A partition of a simulation, of that many. */
  private record Part(SimulationTask task, Checkpoint checkpoint, int number, int count)
      implements Serializable {}

  /**
   * What all tasks share. {@code fresh} passes over the partitions that an earlier command
   * finished.
   */
  private record Worker(
      Scenario scenario, Footprint footprint, VideoSelection videos, boolean details, boolean fresh)
      implements Serializable {
    Reply run(Part part) throws IOException {
      Location kept = part.checkpoint().partitions().child(Integer.toString(part.number()));
      if (part.count() > 1 && !fresh && ObjectFiles.find(kept, Outcome.class).isPresent()) {
        return new Reply(null, "");
      }
      SimulationTask.Result result = part.task().run(videos.detailed());
      Outcome outcome = result.outcome();
      if (outcome != null && part.count() == 1) {
        return finish(part.checkpoint(), outcome);
      }
      if (outcome != null) {
        ObjectFiles.write(kept, outcome);
      }
      return new Reply(null, result.failure());
    }

    Reply addUp(Checkpoint checkpoint, int partitions) throws IOException {
      return finish(checkpoint, sum(checkpoint.partitions(), partitions));
    }

    private Reply finish(Checkpoint checkpoint, Outcome outcome) throws IOException {
      SimulationRows rows =
          SimulationRows.of(
              checkpoint.spec(), scenario, outcome, footprint, videos.sample(), details);
      checkpoint.save(rows);
      return new Reply(rows.result(), "");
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

  /**
   * A partition's tasks run together, since an executor may have room for only one trace. The
   * longest of them start.
   */
  static List<Cell> inOrder(Collection<SimulationSpec> specs, int partitions) {
    List<SimulationSpec> longestFirst =
        specs.stream().sorted(Comparator.comparingDouble(spec -> -TaskPlanner.cost(spec))).toList();
    return IntStream.range(0, partitions)
        .boxed()
        .flatMap(partition -> longestFirst.stream().map(spec -> new Cell(spec, partition)))
        .toList();
  }

  /** Returns a row or a failure for each. */
  Map<SimulationSpec, Reply> run(Map<SimulationSpec, Checkpoint> open, String step)
      throws IOException {
    List<TraceFiles> inputs = planner.spans().traces();
    int partitions = inputs.size();
    List<Cell> cells = inOrder(open.keySet(), partitions);
    List<Part> parts =
        cells.stream()
            .map(
                cell ->
                    new Part(
                        planner.task(cell.spec(), inputs.get(cell.partition())),
                        requireNonNull(open.get(cell.spec())),
                        cell.partition(),
                        partitions))
            .toList();
    long largest =
        TaskPlanner.requireMemory(
            parts.stream().map(Part::task).toList(), context.cluster().executorBytes());
    JavaSparkContext spark =
        context.begin(
            step
                + ": "
                + Units.formatCount(parts.size(), "task")
                + ", each under "
                + Units.formatBytes((double) largest));
    BroadcastValue<Worker> worker =
        new BroadcastValue<>(
            spark,
            new Worker(
                planner.scenario(),
                planner.totals().footprint(),
                planner.videos(),
                details,
                context.settings().flag("simulate.fresh")));
    IntToDoubleFunction work =
        index ->
            TaskPlanner.cost(cells.get(index).spec())
                * inputs.get(cells.get(index).partition()).cache.blockRequests();
    double total = IntStream.range(0, parts.size()).mapToDouble(work).sum();
    DoubleAdder finished = new DoubleAdder();
    Map<SimulationSpec, Reply> replies = new ConcurrentHashMap<>();
    Tasks.each(
        spark,
        parts,
        part -> worker.value().run(part),
        (reply, index) -> {
          if (reply.row() != null || !reply.failure().isEmpty()) {
            replies.putIfAbsent(cells.get(index).spec(), reply);
          }
          finished.add(work.applyAsDouble(index));
          context.progress().advance(finished.sum() / total);
        });
    List<SimulationSpec> divided =
        open.keySet().stream().filter(spec -> !replies.containsKey(spec)).toList();
    List<Checkpoint> checkpoints =
        divided.stream().map(spec -> requireNonNull(open.get(spec))).toList();
    List<Reply> sums =
        Tasks.mapInBatches(
            spark, checkpoints, checkpoint -> worker.value().addUp(checkpoint, partitions));
    for (int i = 0; i < sums.size(); i++) {
      replies.put(divided.get(i), sums.get(i));
      checkpoints.get(i).partitions().delete();
    }
    return replies;
  }
}
