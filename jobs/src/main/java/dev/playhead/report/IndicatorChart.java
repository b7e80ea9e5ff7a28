package dev.playhead.report;

import dev.playhead.row.IndicatorRow;
import dev.playhead.table.CacheTables;
import dev.playhead.tasks.Producer;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/** ABM's looping indicator over time, for a few videos of the table's first simulation. */
final class IndicatorChart {
  private static final int MOST_POINTS = 500;

  private IndicatorChart() {}

  /** One rendition of a video in one simulation. */
  private record Line(
      List<String> simulation, String parameters, String size, String video, String rendition)
      implements Serializable {
    static Line of(IndicatorRow row) {
      return new Line(row.cell(), row.parameters(), row.size(), row.video(), row.rendition());
    }
  }

  private record Point(long timeMicros, double delta) implements Serializable {}

  static List<Block> of(Page page) throws IOException {
    Map<Line, Integer> lines =
        page.scans.summarize(CacheTables.INDICATORS, IndicatorChart::firstLines).stream()
            .filter(found -> !found.isEmpty())
            .findFirst()
            .orElse(Map.of());
    if (lines.isEmpty()) {
      return List.of();
    }
    List<Block.Series> series = new ArrayList<>();
    for (Map.Entry<Line, Integer> entry :
        page.first(
            3,
            lines.entrySet().stream()
                .sorted(Comparator.comparingInt(line -> -line.getValue()))
                .toList(),
            "videos of one simulation in the table indicators")) {
      Line line = entry.getKey();
      int stride = 1 + entry.getValue() / MOST_POINTS;
      List<Point> points =
          page.scans.summarize(CacheTables.INDICATORS, rows -> thinned(rows, line, stride)).stream()
              .flatMap(List::stream)
              .toList();
      series.add(
          Block.Series.of(
              Page.name(line.video()),
              "line",
              points,
              point -> point.timeMicros() / 1000.0,
              Point::delta));
    }
    Line first = lines.keySet().iterator().next();
    return List.of(
        new Block.Chart(
            "ABM's looping indicator over time",
            "LRU manages a video while its δ is at the threshold or above. For abm:"
                + first.parameters()
                + " at "
                + first.size()
                + ".",
            Block.Axis.linear("time (UTC)", "time"),
            Block.Axis.linear("δ", "number"),
            series));
  }

  /** How many rows each line of the first simulation has. One file holds all of a simulation's. */
  private static Map<Line, Integer> firstLines(Producer<IndicatorRow> rows) throws IOException {
    Map<Line, Integer> lines = new LinkedHashMap<>();
    rows.produce(
        row -> {
          if (lines.isEmpty() || lines.keySet().iterator().next().simulation().equals(row.cell())) {
            lines.merge(Line.of(row), 1, Integer::sum);
          }
        });
    return lines;
  }

  private static List<Point> thinned(Producer<IndicatorRow> rows, Line line, int stride)
      throws IOException {
    List<Point> points = new ArrayList<>();
    AtomicLong seen = new AtomicLong();
    rows.produce(
        row -> {
          if (Line.of(row).equals(line) && seen.getAndIncrement() % stride == 0) {
            points.add(new Point(row.timeMicros(), row.delta()));
          }
        });
    return points;
  }
}
