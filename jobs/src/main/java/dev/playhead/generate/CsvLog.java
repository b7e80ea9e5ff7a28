package dev.playhead.generate;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.playhead.table.Tables;
import dev.playhead.table.ValueText;
import dev.playhead.tasks.Producer;
import dev.playhead.tasks.Shuffle;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.Action;
import dev.playhead.trace.Event;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Units;
import dev.playhead.workload.Audience;
import dev.playhead.workspace.Location;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Serializable;
import java.io.Writer;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.zip.GZIPOutputStream;
import org.apache.spark.api.java.JavaSparkContext;

/** Writes generated events as one raw log, in order of time. */
final class CsvLog {
  private static final List<String> COLUMNS =
      List.of(
          "time",
          "viewer",
          "video",
          "action",
          "position",
          "from",
          "rate",
          "length",
          "bitrate",
          "server");

  private CsvLog() {}

  static Generate.Result write(
      JavaSparkContext spark,
      List<Producer<Event>> sources,
      long expected,
      double durationSeconds,
      Location target)
      throws IOException {
    Location parts = target.parent().child("." + target.name() + ".parts-" + UUID.randomUUID());
    try {

      int ranges = Shuffle.partitions(expected);
      double rangeMicros = durationSeconds * Micros.PER_SECOND / ranges;
      List<CsvPart> written =
          Shuffle.sort(
              spark,
              Tables.EVENTS,
              sources,
              event ->
                  new long[] {
                    (long)
                        Math.min(
                            ranges - 1, (event.timeMicros() - Audience.START_MICROS) / rangeMicros),
                    event.timeMicros(),
                    event.input(),
                    event.line()
                  },
              ranges,
              events -> writePart(events, parts.child(UUID.randomUUID().toString())));
      // Only the driver can reach its own disk.
      if (target.isLocal()) {
        join(written, target);
      } else {
        Tasks.map(spark, List.of(written), own -> join(own, target));
      }
      return new Generate.Result(
          written.stream().mapToLong(CsvPart::sessions).sum(),
          written.stream().mapToLong(CsvPart::events).sum());
    } finally {
      parts.delete();
    }
  }

  private static Location join(List<CsvPart> parts, Location target) throws IOException {
    target.write(
        raw -> {
          try (OutputStream out =
              target.name().endsWith(".gz") ? new GZIPOutputStream(raw, 1 << 16) : raw) {
            out.write((String.join(",", COLUMNS) + "\n").getBytes(UTF_8));
            for (CsvPart part : parts) {
              try (InputStream in = part.file().file().open()) {
                in.transferTo(out);
              }
            }
          }
        });
    return target;
  }

  private record CsvPart(Location file, long sessions, long events) implements Serializable {}

  private static CsvPart writePart(Iterator<Event> events, Location file) throws IOException {
    long[] counts = new long[2];
    file.write(
        out -> {
          try (Writer writer = new BufferedWriter(new OutputStreamWriter(out, UTF_8))) {
            Consumer<List<String>> csv = ValueText.csv(writer);
            events.forEachRemaining(
                event -> {
                  counts[0] += event.action() == Action.STOP ? 1 : 0;
                  counts[1]++;
                  csv.accept(
                      List.of(
                          Micros.toInstant(event.timeMicros()).toString(),
                          event.viewer(),
                          ValueText.guarded(event.video()),
                          event.action().name().toLowerCase(Locale.ROOT),
                          number(event.positionSeconds()),
                          number(event.fromSeconds()),
                          number(event.rate()),
                          number(event.lengthSeconds()),
                          number(event.bitrate()),
                          ValueText.guarded(Objects.requireNonNullElse(event.server(), ""))));
                });
          }
        });
    return new CsvPart(file, counts[0], counts[1]);
  }

  private static String number(double value) {
    return Double.isNaN(value) ? "" : Units.plain(value);
  }
}
