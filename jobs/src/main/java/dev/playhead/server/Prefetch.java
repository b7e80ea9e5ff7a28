package dev.playhead.server;

import static java.util.Objects.requireNonNull;

import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.context.Settings;
import dev.playhead.prefetch.FrameIndex;
import dev.playhead.prefetch.FrameRun;
import dev.playhead.prefetch.Limits;
import dev.playhead.prefetch.Mpeg;
import dev.playhead.prefetch.PlaybackModel;
import dev.playhead.prefetch.SimulatedDisk;
import dev.playhead.row.PrefetchRow;
import dev.playhead.table.Tables;
import dev.playhead.tasks.BroadcastValue;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Units;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Recipe;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.io.Serializable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Replays a log's plays frame by frame with no prefetching, with read-ahead and with plans. Writes
 * {@code prefetch}.
 */
public final class Prefetch {
  private static final double INDEX_STEP_SECONDS = 1800;
  private static final int MOST_INDEXES = 32;

  private final String directory;
  private Context context;

  /** {@code complete} is false if the log was longer than {@code prefetch.max-watched}. */
  public record Result(List<PrefetchRow> rows, boolean complete) {}

  private record Task(
      PlaybackModel.Strategy strategy,
      SimulatedDisk disk,
      double rho,
      long memoryBytes,
      long readAheadBytes,
      double maxSeconds,
      long seed)
      implements Serializable {}

  private record Outcome(PrefetchRow row, boolean complete) implements Serializable {}

  public Prefetch(Context context, String workspace) {
    this.context = context;
    directory = workspace;
  }

  /** Each as in {@code 20ms}. */
  public Prefetch latency(String... latencies) {
    context = context.with("prefetch.latency", List.of(latencies));
    return this;
  }

  public Result execute() throws IOException {
    List<Task> tasks = tasks(context.settings());
    Workspace workspace = Workspace.open(context, directory);
    try (Change change = workspace.change()) {
      StoredVideos library = StoredVideos.of(workspace);
      long firstMicros = workspace.manifest().totals().firstMicros();
      JavaSparkContext spark = context.begin("Replaying frames");
      SessionFiles sessions = SessionFiles.write(spark, workspace, change);
      BroadcastValue<StoredVideos> shared = new BroadcastValue<>(spark, library);
      List<Outcome> outcomes =
          Tasks.map(spark, tasks, task -> run(task, sessions, shared.value(), firstMicros));
      List<PrefetchRow> rows = outcomes.stream().map(Outcome::row).toList();
      change.write(Tables.PREFETCH, rows);
      Recipe.PREFETCH.keep(change, context.settings());
      change.commit();
      return new Result(rows, outcomes.get(0).complete());
    }
  }

  private static List<Task> tasks(Settings settings) {
    List<Double> rhos =
        settings.list(
            "prefetch.rho",
            text -> {
              double rho = Settings.parseNumber(text);
              if (rho < 1 || rho > 1000) {
                throw new InputException("ρ is from 1 to 1000, not " + text + ".");
              }
              return rho;
            });
    List<Task> tasks = new ArrayList<>();
    for (double latency : settings.list("prefetch.latency", Units::seconds)) {
      SimulatedDisk disk =
          new SimulatedDisk(
              latency,
              settings.share("prefetch.jitter"),
              settings.bytes("prefetch.disk-bandwidth"));
      for (PlaybackModel.Strategy strategy : PlaybackModel.Strategy.values()) {
        for (double rho : strategy == PlaybackModel.Strategy.PLANS ? rhos : List.of(1.0)) {
          tasks.add(
              new Task(
                  strategy,
                  disk,
                  rho,
                  (long) settings.bytes("prefetch.memory"),
                  (long) settings.bytes("prefetch.read-ahead"),
                  settings.seconds("prefetch.max-watched"),
                  settings.seed()));
        }
      }
    }
    return tasks;
  }

  private static Outcome run(
      Task task, SessionFiles sessions, StoredVideos library, long firstMicros) throws IOException {
    Limits limits =
        new Limits(
            task.memoryBytes(),
            task.disk().bytesPerSecond(),
            Duration.ofNanos(Math.round(1e9 * task.disk().latencySeconds())),
            task.rho());
    PlaybackModel model =
        new PlaybackModel(task.disk(), task.strategy(), limits, task.readAheadBytes(), task.seed());
    Map<List<Double>, FrameIndex> indexes = new HashMap<>();
    DoubleAdder watched = new DoubleAdder();
    AtomicBoolean complete = new AtomicBoolean(true);
    sessions.forEach(
        library,
        session -> {
          complete.set(watched.sum() < task.maxSeconds());
          if (complete.get()) {
            double furthest =
                session.stream()
                    .mapToDouble(step -> Math.max(step.from(), step.to()))
                    .max()
                    .orElse(0);
            double bytesPerSecond =
                library
                    .bytesPerSecond()[
                    requireNonNull(library.numbers().get(session.get(0).video()))];
            // Sessions share a synthetic index if they have the same bitrate and go about as far.
            double seconds =
                INDEX_STEP_SECONDS
                    * Long.highestOneBit(1 + 2 * (long) (furthest / INDEX_STEP_SECONDS));
            if (indexes.size() > MOST_INDEXES) {
              indexes.clear();
            }
            model.add(
                indexes.computeIfAbsent(
                    List.of(seconds, bytesPerSecond), key -> Mpeg.index(seconds, bytesPerSecond)),
                stretches(session, firstMicros));
            session.forEach(step -> watched.add(Math.abs(step.to() - step.from())));
          }
          return complete.get();
        });
    PlaybackModel.Result result = model.finish();
    return new Outcome(
        new PrefetchRow(
            task.strategy().label(),
            task.disk().latencySeconds(),
            task.strategy() == PlaybackModel.Strategy.PLANS ? task.rho() : Double.NaN,
            result.frames(),
            result.lateFrames(),
            result.stallSeconds(),
            result.meanStartSeconds(),
            result.readBytes(),
            result.wastedBytes(),
            result.peakBufferBytes(),
            result.plans(),
            result.refusedPlans()),
        complete.get());
  }

  private static List<FrameRun> stretches(List<SessionFiles.Step> session, long firstMicros) {
    return IntStream.range(0, session.size())
        .mapToObj(
            i -> {
              SessionFiles.Step step = session.get(i);
              return Mpeg.stretch(
                  Micros.toSeconds(
                      Math.max(
                          0, step.start() - (i == 0 ? firstMicros : session.get(i - 1).end()))),
                  step.from(),
                  step.to(),
                  step.rate());
            })
        .toList();
  }
}
