package dev.playhead.report;

import dev.playhead.row.IndicatorRow;
import dev.playhead.table.CacheTables;
import dev.playhead.tasks.Producer;
import dev.playhead.trace.Units;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * ABM's looping indicator over time, for the videos that loop most in the table's first simulation.
 */
final class IndicatorChart {
  private static final int MOST_POINTS = 500;
  private static final int MOST_LINES = 4;
  private static final Pattern THRESHOLD = Pattern.compile("threshold=([\\d.eE-]+)");

  /** The axis ends between these multiples of δ*, so that what happens near it can be seen. */
  private static final double LEAST_HEIGHT = 2;

  private static final double MOST_HEIGHT = 5;

  private IndicatorChart() {}

  /** One rendition of a video in one simulation. */
  private record Line(
      List<String> simulation, String parameters, String size, String video, String rendition)
      implements Serializable {
    static Line of(IndicatorRow row) {
      return new Line(row.cell(), row.parameters(), row.size(), row.video(), row.rendition());
    }
  }

  /** A line's rows, and those at which δ is above zero. */
  private record Extent(int rows, int looping) implements Serializable {
    Extent plus(Extent other) {
      return new Extent(rows + other.rows, looping + other.looping);
    }
  }

  private record Point(Line line, long timeMicros, double delta) implements Serializable {}

  static List<Block> of(Page page) throws IOException {
    Map<Line, Extent> lines =
        page.scans.summarize(CacheTables.INDICATORS, IndicatorChart::firstLines).stream()
            .filter(found -> !found.isEmpty())
            .findFirst()
            .orElse(Map.of());
    if (lines.isEmpty()) {
      return List.of();
    }
    Line first = lines.keySet().iterator().next();
    String title = "ABM's looping indicator over time";
    String simulation = " For abm:" + first.parameters() + " at " + first.size() + ".";
    Map<Line, Integer> strides = new LinkedHashMap<>();
    page.first(
            MOST_LINES,
            lines.entrySet().stream()
                .filter(line -> line.getValue().looping() > 0)
                .sorted(Comparator.comparingInt(line -> -line.getValue().looping()))
                .toList(),
            "looping videos of one simulation in the table indicators")
        .forEach(line -> strides.put(line.getKey(), 1 + line.getValue().rows() / MOST_POINTS));
    if (strides.isEmpty()) {
      return List.of(
          new Block.Grid(
              title,
              "δ stays at 0 in every video, so no δ* above that changes anything." + simulation,
              List.of(),
              List.of()));
    }
    List<Point> points =
        page.scans.summarize(CacheTables.INDICATORS, rows -> thinned(rows, strides)).stream()
            .flatMap(List::stream)
            .toList();
    Map<Line, List<Point>> byLine = Page.by(points, Point::line);
    List<Block.Series> series = new ArrayList<>();
    for (Line line : strides.keySet()) {
      series.add(
          Block.Series.of(
              Page.name(line.video())
                  + (line.rendition().isEmpty() ? "" : " · " + Page.name(line.rendition())),
              "line",
              byLine.getOrDefault(line, List.of()),
              point -> point.timeMicros() / 1000.0,
              Point::delta));
    }
    Matcher parameter = THRESHOLD.matcher(first.parameters());
    double threshold = parameter.find() ? Double.parseDouble(parameter.group(1)) : 0;
    Block.Axis y = Block.Axis.linear("δ", "number");
    double highest = points.stream().mapToDouble(Point::delta).max().orElse(0);
    boolean clipped = threshold > 0 && highest > MOST_HEIGHT * threshold;
    if (threshold > 0) {
      LongSummaryStatistics times =
          points.stream().mapToLong(Point::timeMicros).summaryStatistics();
      series.add(
          Block.Series.of(
              "δ* = " + Units.plain(threshold),
              "bound",
              List.of(times.getMin(), times.getMax()),
              time -> time / 1000.0,
              time -> threshold));
      y =
          y.upTo(
              Block.brief(
                  threshold
                      * Math.max(
                          LEAST_HEIGHT, Math.min(MOST_HEIGHT, Math.ceil(highest / threshold)))));
    }
    return List.of(
        new Block.Chart(
            title,
            "LRU manages a video while its δ is at δ* or above."
                + (clipped ? " Peaks of up to " + Units.rounded(highest) + " are cut off." : "")
                + simulation,
            Block.Axis.linear("time", "time"),
            y,
            series));
  }

  /** The lines of the first simulation. One file holds all of a simulation's. */
  private static Map<Line, Extent> firstLines(Producer<IndicatorRow> rows) throws IOException {
    Map<Line, Extent> lines = new LinkedHashMap<>();
    rows.produce(
        row -> {
          if (lines.isEmpty() || lines.keySet().iterator().next().simulation().equals(row.cell())) {
            lines.merge(Line.of(row), new Extent(1, row.delta() > 0 ? 1 : 0), Extent::plus);
          }
        });
    return lines;
  }

  private static List<Point> thinned(Producer<IndicatorRow> rows, Map<Line, Integer> strides)
      throws IOException {
    List<Point> points = new ArrayList<>();
    Map<Line, Integer> seen = new HashMap<>();
    rows.produce(
        row -> {
          Line line = Line.of(row);
          Integer stride = strides.get(line);
          if (stride != null && (seen.merge(line, 1, Integer::sum) - 1) % stride == 0) {
            points.add(new Point(line, row.timeMicros(), row.delta()));
          }
        });
    return points;
  }
}
