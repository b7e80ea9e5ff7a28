package dev.playhead.traffic;

import dev.playhead.table.Table;
import dev.playhead.table.Tables;
import dev.playhead.tasks.BroadcastValue;
import dev.playhead.tasks.Producer;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.Correction;
import dev.playhead.trace.Micros;
import dev.playhead.trace.OtherRequest;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.TaskOutput;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * Sums the HTTP lines for each five minutes, client and thing that it asked for. A client's lines
 * lie together in the files, so it holds only a few sums at a time. A query cannot use that, and
 * makes a run over a tenth slower.
 */
final class ActivityScan {
  static final Table<Sums> ACTIVITY = new Table<>("activity", Sums.class);

  private static final Table<MediaLine> MEDIA = new Table<>("events", MediaLine.class);
  private static final String ROBOT = "Robot; Other; Other";
  private static final int MOST_OPEN = 16;

  private final Consumer<Sums> output;
  private final List<Open> open = new ArrayList<>();

  /**
   * Some lines that are alike. Several rows may be. Times are plain microseconds.
   *
   * @param playlist the key of its URL, for that kind
   */
  record Sums(
      long time,
      @Nullable String server,
      String kind,
      int status,
      @Nullable String video,
      @Nullable String rendition,
      @Nullable Long playlist,
      String viewer,
      @Nullable String address,
      @Nullable String agent,
      long requests,
      long sentBytes,
      long hits,
      long misses,
      long expired,
      long cachedBytes,
      long originBytes,
      long timedRequests,
      long elapsed,
      long fromTime,
      long untilTime) {}

  /** The columns of {@code events} that it needs. A cache trace has no status. */
  record MediaLine(
      long timeMicros,
      @Nullable String server,
      @Nullable Integer status,
      String video,
      @Nullable String rendition,
      String viewer,
      @Nullable String address,
      @Nullable String agent,
      @Nullable Boolean robot,
      @Nullable Long bytes,
      @Nullable Long sentBytes,
      double elapsedSeconds,
      @Nullable Boolean cacheHit,
      @Nullable String cacheStatus) {}

  private record Key(
      long time,
      @Nullable String server,
      String kind,
      int status,
      @Nullable String video,
      @Nullable String rendition,
      @Nullable Long playlist,
      String viewer,
      @Nullable String address,
      @Nullable String agent) {
    /**
     * Of the same client and step. Written out, since a record's own is slow until the JIT compiler
     * has seen much of it.
     */
    boolean asksAs(Key other) {
      return Objects.equals(rendition, other.rendition)
          && status == other.status
          && Objects.equals(video, other.video)
          && Objects.equals(server, other.server)
          && kind.equals(other.kind)
          && Objects.equals(playlist, other.playlist)
          && Objects.equals(address, other.address)
          && Objects.equals(agent, other.agent);
    }
  }

  private static final class Open {
    final Key key;
    long requests;
    long sentBytes;
    long hits;
    long misses;
    long expired;
    long cachedBytes;
    long originBytes;
    long timed;
    long elapsedMicros;
    long fromMicros = Long.MAX_VALUE;
    long untilMicros;

    Open(Key key) {
      this.key = key;
    }

    void add(
        long timeMicros,
        @Nullable Long sent,
        double elapsedSeconds,
        @Nullable Boolean hit,
        @Nullable String cacheStatus) {
      long bytes = sent == null ? 0 : sent;
      requests++;
      sentBytes += bytes;
      if (hit != null && hit) {
        hits++;
        cachedBytes += bytes;
      } else if (hit != null) {
        misses++;
        originBytes += bytes;
        expired += "expired".equals(cacheStatus) ? 1 : 0;
      }
      if (!Double.isNaN(elapsedSeconds)) {
        timed++;
        elapsedMicros += Micros.of(elapsedSeconds);
      }
      fromMicros = Math.min(fromMicros, timeMicros);
      untilMicros = Math.max(untilMicros, timeMicros);
    }

    Sums sums() {
      return new Sums(
          key.time,
          key.server,
          key.kind,
          key.status,
          key.video,
          key.rendition,
          key.playlist,
          key.viewer,
          key.address,
          key.agent,
          requests,
          sentBytes,
          hits,
          misses,
          expired,
          cachedBytes,
          originBytes,
          timed,
          elapsedMicros,
          fromMicros,
          untilMicros);
    }
  }

  /** One task's lines. */
  private interface Part extends Serializable {
    void feed(ActivityScan scan) throws IOException;
  }

  private ActivityScan(Consumer<Sums> output) {
    this.output = output;
  }

  /**
   * Returns the files of {@link #ACTIVITY} that it has written into the folder; none for a cache
   * trace.
   */
  static List<Location> run(JavaSparkContext spark, Workspace workspace, Location folder)
      throws IOException {
    BroadcastValue<Map<String, String>> titles =
        new BroadcastValue<>(
            spark,
            workspace.read(Tables.CORRECTIONS).stream()
                .collect(Collectors.toMap(Correction::name, Correction::video)));
    List<Part> parts = new ArrayList<>();
    for (Producer<MediaLine> lines : workspace.rows(MEDIA)) {
      parts.add(scan -> lines.produce(scan::add));
    }
    for (Producer<OtherRequest> lines : workspace.rows(Tables.OTHER_REQUESTS)) {
      parts.add(scan -> lines.produce(line -> scan.add(line, titles.value())));
    }
    return Tasks.mapInBatches(spark, parts, part -> write(part, folder)).stream()
        .flatMap(List::stream)
        .map(file -> folder.child(file.file()))
        .toList();
  }

  private static List<TaskOutput.Written> write(Part part, Location folder) throws IOException {
    try (TaskOutput files = new TaskOutput(folder)) {
      ActivityScan scan = new ActivityScan(files.to(ACTIVITY));
      part.feed(scan);
      scan.flush();
      return files.finish();
    }
  }

  /** Rows of the earliest formats have only the size. */
  private void add(MediaLine line) {
    if (line.status != null) {
      find(new Key(
              step(line.timeMicros),
              line.server,
              "media",
              line.status,
              line.video,
              line.rendition,
              null,
              line.viewer,
              line.address,
              line.robot == null ? line.agent : ROBOT))
          .add(
              line.timeMicros,
              line.sentBytes != null ? line.sentBytes : line.bytes,
              line.elapsedSeconds,
              line.cacheHit,
              line.cacheStatus);
    }
  }

  private void add(OtherRequest line, Map<String, String> titles) {
    find(new Key(
            step(line.timeMicros()),
            line.server(),
            line.kind(),
            line.status(),
            line.video() == null ? null : titles.getOrDefault(line.video(), line.video()),
            line.rendition(),
            line.kind().equals("playlist") ? Long.valueOf(line.urlKey()) : null,
            line.viewer(),
            line.address(),
            line.agent()))
        .add(
            line.timeMicros(),
            line.sentBytes(),
            line.elapsedSeconds(),
            line.cacheHit(),
            line.cacheStatus());
  }

  private Open find(Key key) {
    if (!open.isEmpty()
        && (open.size() == MOST_OPEN
            || open.get(0).key.time != key.time
            || !open.get(0).key.viewer.equals(key.viewer))) {
      flush();
    }
    for (int at = open.size() - 1; at >= 0; at--) {
      if (open.get(at).key.asksAs(key)) {
        return open.get(at);
      }
    }
    open.add(new Open(key));
    return open.get(open.size() - 1);
  }

  private void flush() {
    open.forEach(sums -> output.accept(sums.sums()));
    open.clear();
  }

  private static long step(long micros) {
    return micros - micros % Activity.STEP_MICROS;
  }
}
