package dev.playhead.report;

import dev.playhead.row.StallRow;
import dev.playhead.row.TrafficRow;
import dev.playhead.table.TrafficTables;
import dev.playhead.tasks.Producer;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Period;
import dev.playhead.trace.Units;
import dev.playhead.workspace.Totals;
import java.io.IOException;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The servers' traffic, hit ratio, errors, time taken and stalls over time. */
final class TrafficCharts {
  private static final long FIVE_MINUTES = 300 * Micros.PER_SECOND;
  private static final int MOST_STEPS = 400;

  /** A shorter part of a step says too little about a rate. */
  private static final double LEAST_SECONDS = 60;

  /** With more servers, one line stands for all. */
  private static final int MOST_LINES = 8;

  private static final Block.Axis TIME = Block.Axis.linear("time", "time");

  /** What one line of a chart has in one step. */
  private static final class Sums implements Serializable {
    private static final long serialVersionUID = 1;

    double sentBytes;
    double originBytes;
    double hits;
    double misses;
    double errors;
    double timed;
    double elapsedSeconds;
    double sessions;
    double stalled;

    /** How much of the step the log covers. */
    double seconds;

    void add(TrafficRow row) {
      sentBytes += (double) row.sentBytes();
      originBytes += (double) row.originBytes();
      errors += row.status() >= 500 ? (double) row.requests() : 0;
      if (row.kind().equals("media") && row.status() < 400) {
        hits += (double) row.hits();
        misses += (double) row.misses();
        timed += (double) row.timedRequests();
        elapsedSeconds += row.elapsedSeconds();
      }
    }

    double perSecond(double amount) {
      return seconds < LEAST_SECONDS ? Double.NaN : amount / seconds;
    }

    Sums add(Sums other) {
      sentBytes += other.sentBytes;
      originBytes += other.originBytes;
      hits += other.hits;
      misses += other.misses;
      errors += other.errors;
      timed += other.timed;
      elapsedSeconds += other.elapsedSeconds;
      return this;
    }
  }

  private record Point(String line, long timeMicros) implements Serializable {}

  private final Map<Point, Sums> points = new HashMap<>();
  private final long stepMicros;

  private TrafficCharts(Page page) throws IOException {
    long wanted = page.manifest.totals().activeMicros() / page.limit(MOST_STEPS);
    // Stalls are by the hour, so longer steps are whole hours.
    long unit = wanted > 6 * FIVE_MINUTES ? 12 * FIVE_MINUTES : FIVE_MINUTES;
    long step = (wanted / unit + 1) * unit;
    stepMicros = step;
    boolean apart = page.workspace.read(TrafficTables.SERVICE).size() - 1 <= MOST_LINES;
    for (Map<Point, Sums> part :
        page.scans.summarize(TrafficTables.TRAFFIC, rows -> sum(rows, step, apart))) {
      part.forEach((point, sums) -> points.merge(point, sums, Sums::add));
    }
    for (StallRow row : page.workspace.read(TrafficTables.STALLS)) {
      Sums sums =
          points.computeIfAbsent(
              point(row.server(), row.timeMicros(), step, apart), unused -> new Sums());
      sums.sessions += (double) row.sessions();
      sums.stalled += (double) row.stalledSessions();
    }
    measureSteps(page.manifest.totals());
  }

  /**
   * The log starts and ends within a step. Taken as whole, those two would look like a rise and a
   * fall.
   */
  private void measureSteps(Totals totals) {
    LongSummaryStatistics steps =
        points.keySet().stream().mapToLong(Point::timeMicros).summaryStatistics();
    points.forEach(
        (point, sums) -> {
          Period step = new Period(point.timeMicros, point.timeMicros + stepMicros);
          boolean isFirst =
              point.timeMicros == steps.getMin() && step.contains(totals.firstMicros());
          boolean isLast = point.timeMicros == steps.getMax() && step.contains(totals.lastMicros());
          sums.seconds =
              Micros.toSeconds(
                  (isLast ? totals.lastMicros() : step.untilMicros())
                      - (isFirst ? totals.firstMicros() : step.fromMicros()));
        });
  }

  static List<Block> of(Page page) throws IOException {
    TrafficCharts all = new TrafficCharts(page);

    return Page.choice(
        "The servers over time",
        Stream.of(
                all.chart("Sent", "bandwidth", sums -> sums.perSecond(sums.sentBytes)),
                all.chart("From the origin", "bandwidth", sums -> sums.perSecond(sums.originBytes)),
                all.chart(
                    "Hit ratio of media", "ratio", sums -> sums.hits / (sums.hits + sums.misses)),
                all.chart(
                    "Server errors a minute",
                    "number",
                    sums -> 60 * sums.errors / Math.max(LEAST_SECONDS, sums.seconds)),
                all.chart(
                    "Mean time of a request for media",
                    "seconds",
                    sums -> sums.elapsedSeconds / sums.timed),
                all.chart(
                    "Sessions that stall (estimate)",
                    "ratio",
                    sums -> sums.stalled / sums.sessions))
            .filter(
                chart ->
                    chart.series().stream()
                        .flatMap(line -> line.points().stream())
                        .anyMatch(point -> point.get(1) > 0))
            .map(chart -> new Block.Alternative(chart.title(), List.of(chart)))
            .toList());
  }

  private Block.Chart chart(String title, String unit, ToDoubleFunction<Sums> value) {
    Map<String, List<Map.Entry<Point, Sums>>> lines =
        points.entrySet().stream()
            .collect(
                Collectors.groupingBy(
                    point -> point.getKey().line, TreeMap::new, Collectors.toList()));
    return new Block.Chart(
        title,
        "In steps of " + Units.formatDuration(Micros.toSeconds(stepMicros)) + ".",
        TIME,
        Block.Axis.linear(title.toLowerCase(Locale.ROOT), unit),
        lines.entrySet().stream()
            .map(
                line ->
                    Block.Series.of(
                        Page.name(line.getKey()),
                        "line",
                        line.getValue(),
                        point -> point.getKey().timeMicros / 1000.0,
                        point -> value.applyAsDouble(point.getValue())))
            .toList());
  }

  private static Map<Point, Sums> sum(Producer<TrafficRow> rows, long stepMicros, boolean apart)
      throws IOException {
    Map<Point, Sums> sums = new HashMap<>();
    rows.produce(
        row ->
            sums.computeIfAbsent(
                    point(row.server(), row.timeMicros(), stepMicros, apart), unused -> new Sums())
                .add(row));
    return sums;
  }

  private static Point point(
      @Nullable String server, long timeMicros, long stepMicros, boolean apart) {
    return new Point(
        !apart ? "all servers" : Objects.requireNonNullElse(server, "the server"),
        timeMicros - timeMicros % stepMicros);
  }
}
