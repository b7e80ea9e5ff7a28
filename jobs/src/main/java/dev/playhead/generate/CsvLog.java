package dev.playhead.generate;

import static dev.playhead.generate.TextFile.cell;

import dev.playhead.table.Tables;
import dev.playhead.table.ValueText;
import dev.playhead.tasks.Producer;
import dev.playhead.trace.Action;
import dev.playhead.trace.Event;
import dev.playhead.trace.Micros;
import dev.playhead.workspace.Location;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.apache.spark.api.java.JavaSparkContext;

/** Writes generated events as one raw log, in order of time. */
final class CsvLog {
  private static final String COLUMNS =
      "time,viewer,video,action,position,from,rate,length,bitrate,server";

  private CsvLog() {}

  static Generate.Result write(
      JavaSparkContext spark,
      List<Producer<Event>> sources,
      long expected,
      double durationSeconds,
      Location target)
      throws IOException {
    TimeOrderedFiles.Counts counts =
        new TimeOrderedFiles<>(
                Tables.EVENTS,
                event -> new long[] {event.timeMicros(), event.input(), event.line()},
                event -> event.action() == Action.STOP,
                List.of(TextFile.csv(target, COLUMNS, CsvLog::cells)))
            .write(spark, sources, expected, durationSeconds);
    return new Generate.Result(counts.marked(), counts.rows(), List.of());
  }

  private static List<String> cells(Event event) {
    return List.of(
        Micros.toInstant(event.timeMicros()).toString(),
        event.viewer(),
        ValueText.guarded(event.video()),
        event.action().name().toLowerCase(Locale.ROOT),
        cell(event.positionSeconds()),
        cell(event.fromSeconds()),
        cell(event.rate()),
        cell(event.lengthSeconds()),
        cell(event.bitrate()),
        ValueText.guarded(Objects.requireNonNullElse(event.server(), "")));
  }
}
