package dev.playhead.server;

import dev.playhead.table.Table;
import dev.playhead.table.TableReader;
import dev.playhead.table.Tables;
import dev.playhead.tasks.Producer;
import dev.playhead.tasks.Shuffle;
import dev.playhead.trace.Play;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.TaskOutput;
import dev.playhead.workspace.TimeSteps;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.spark.api.java.JavaSparkContext;

/** A workspace's plays in files, session by session in the order in which the sessions start. */
record SessionFiles(List<Location> files) implements Serializable {
  /** A robot's session is cut into pieces of this many plays. */
  private static final int MOST_PLAYS = 10_000;

  private static final Table<Step> STEPS = new Table<>("steps", Step.class);

  /** A play, with when its session, or its piece of one, started. */
  record Step(
      long sessionStart,
      long tie,
      long nextTie,
      boolean first,
      String video,
      long start,
      long end,
      double from,
      double to,
      double rate) {}

  /** The files go to the change's staging folder, and are gone when it closes. */
  static SessionFiles write(JavaSparkContext spark, Workspace workspace, Change change)
      throws IOException {
    Totals totals = workspace.manifest().totals();
    Location folder = change.staging();
    List<Location> stamped =
        Shuffle.sort(
                spark,
                Tables.PLAYS,
                workspace.rows(Tables.PLAYS),
                Play::sessionOrder,
                Shuffle.partitions(totals.plays()),
                plays ->
                    write(
                        folder,
                        steps -> {
                          long sessionStart = 0;
                          while (plays.hasNext()) {
                            Play play = plays.next();
                            boolean first = play.index() % MOST_PLAYS == 0;
                            sessionStart = first ? play.startTimeMicros() : sessionStart;
                            long[] order = play.sessionOrder();
                            steps.accept(
                                new Step(
                                    sessionStart,
                                    order[0],
                                    order[1],
                                    first,
                                    play.video(),
                                    play.startTimeMicros(),
                                    play.endTimeMicros(),
                                    play.fromSeconds(),
                                    play.toSeconds(),
                                    play.rate()));
                          }
                        }))
            .stream()
            .flatMap(List::stream)
            .toList();
    TimeSteps span = TimeSteps.over(totals);
    int ranges = span.ranges(totals.plays());
    return new SessionFiles(
        Shuffle.sort(
                spark,
                STEPS,
                stamped.stream()
                    .<Producer<Step>>map(
                        file -> steps -> TableReader.read(STEPS, file.file(), steps))
                    .toList(),
                step ->
                    new long[] {
                      span.range(step.sessionStart(), ranges),
                      step.sessionStart(),
                      step.tie(),
                      step.nextTie()
                    },
                ranges,
                sorted -> write(folder, sorted::forEachRemaining))
            .stream()
            .flatMap(List::stream)
            .toList());
  }

  private static List<Location> write(Location folder, Consumer<Consumer<Step>> steps)
      throws IOException {
    try (TaskOutput output = new TaskOutput(folder)) {
      steps.accept(output.to(STEPS));
      return output.finish().stream().map(written -> folder.child(written.file())).toList();
    }
  }

  /** Visits the sessions that have positions, until the visitor returns false. */
  void forEach(StoredVideos library, Predicate<List<Step>> visitor) throws IOException {
    List<Step> session = new ArrayList<>();
    AtomicBoolean wanted = new AtomicBoolean(true);
    Runnable flush =
        () -> {
          if (wanted.get() && !session.isEmpty()) {
            wanted.set(visitor.test(session));
          }
          session.clear();
        };
    for (int i = 0; i < files.size() && wanted.get(); i++) {
      TableReader.read(
          STEPS,
          files.get(i).file(),
          step -> {
            if (step.first()) {
              flush.run();
            }
            if (!Double.isNaN(step.from()) && library.numbers().containsKey(step.video())) {
              session.add(step);
            }
          });
    }
    flush.run();
  }
}
