package dev.playhead.generate;

import static dev.playhead.generate.TextFile.cell;

import dev.playhead.table.Table;
import dev.playhead.table.ValueText;
import dev.playhead.tasks.Producer;
import dev.playhead.trace.Micros;
import dev.playhead.workload.adaptive.AdaptiveWorkload;
import dev.playhead.workload.adaptive.LoggedRequest;
import dev.playhead.workload.adaptive.SessionTruth;
import dev.playhead.workspace.Location;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;

/** Writes the requests of adaptive players as a server's log, with the truth in two CSV files. */
final class AccessLog {
  private static final int MOST_TASKS = 10_000;
  private static final String REQUEST_COLUMNS =
      "time,start,viewer,kind,object,object_bytes,bytes,title,rendition,position,duration,"
          + "after_seek";
  private static final String SESSION_COLUMNS =
      "viewer,client,title,live,start,end,buffer_seconds,watched_seconds,visible_seeks,"
          + "buffered_seeks,pauses,paused_seconds,stalled_seconds,requests";

  private final Location log;

  /** Generates the rows of a run of slices. */
  @FunctionalInterface
  private interface Slices<T> extends Serializable {
    void generate(int from, int until, Consumer<T> rows);
  }

  AccessLog(Location log) {
    this.log = log;
  }

  List<Location> files() {
    return List.of(log, truth("requests"), truth("sessions"));
  }

  Generate.Result write(JavaSparkContext spark, AdaptiveWorkload workload, long seed)
      throws IOException {
    double duration = workload.viewers().durationSeconds();
    TimeOrderedFiles.Counts counts =
        new TimeOrderedFiles<LoggedRequest>(
                new Table<>("logged_requests", LoggedRequest.class),
                request -> new long[] {request.timeMicros(), request.viewer(), request.index()},
                request -> request.index() == 0,
                List.of(
                    TextFile.lines(log, workload.format()::line),
                    TextFile.csv(truth("requests"), REQUEST_COLUMNS, AccessLog::requestCells)))
            .write(
                spark,
                tasks(
                    workload,
                    (from, until, rows) -> workload.generate(seed, from, until, rows, row -> {})),
                workload.expectedRequests(seed),
                duration);
    // Acting the sessions out again costs far less than sorting their requests did.
    new TimeOrderedFiles<SessionTruth>(
            new Table<>("session_truths", SessionTruth.class),
            session -> new long[] {session.startMicros(), session.viewer()},
            session -> false,
            List.of(TextFile.csv(truth("sessions"), SESSION_COLUMNS, AccessLog::sessionCells)))
        .write(
            spark,
            tasks(
                workload,
                (from, until, rows) -> workload.generate(seed, from, until, row -> {}, rows)),
            counts.marked(),
            duration);
    return new Generate.Result(counts.marked(), counts.rows(), List.of());
  }

  private Location truth(String rows) {
    String stem = log.name().replaceFirst("(\\.log)?(\\.gz)?$", "");
    return log.parent()
        .child(stem + "." + rows + (log.name().endsWith(".gz") ? ".csv.gz" : ".csv"));
  }

  /** A slice has hundreds of thousands of requests, which is enough for a task. */
  private static <T> List<Producer<T>> tasks(AdaptiveWorkload workload, Slices<T> source) {
    int slices = workload.viewers().slices();
    int perTask = 1 + slices / MOST_TASKS;
    return IntStream.iterate(0, first -> first < slices, first -> first + perTask)
        .<Producer<T>>mapToObj(
            first -> rows -> source.generate(first, Math.min(slices, first + perTask), rows))
        .toList();
  }

  private static List<String> requestCells(LoggedRequest request) {
    return cells(
        Micros.toInstant(request.timeMicros()),
        Micros.toInstant(request.startMicros()),
        request.viewer(),
        request.kind().name().toLowerCase(Locale.ROOT),
        ValueText.guarded(request.object()),
        request.objectBytes(),
        request.bytes(),
        request.title(),
        ValueText.guarded(ValueText.text(request.rendition())),
        cell(request.positionSeconds()),
        cell(request.durationSeconds()),
        request.afterSeek());
  }

  private static List<String> sessionCells(SessionTruth session) {
    return cells(
        session.viewer(),
        session.client(),
        session.title(),
        session.live(),
        Micros.toInstant(session.startMicros()),
        Micros.toInstant(session.endMicros()),
        cell(session.bufferSeconds()),
        session.watchedSeconds(),
        session.visibleSeeks(),
        session.bufferedSeeks(),
        session.pauses(),
        session.pausedSeconds(),
        session.stalledSeconds(),
        session.requests());
  }

  private static List<String> cells(Object... values) {
    return Stream.of(values).map(ValueText::text).toList();
  }
}
