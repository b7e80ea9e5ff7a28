package dev.playhead.report;

import dev.playhead.policy.Parameter;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.row.IndicatorRow;
import dev.playhead.row.TuningRow;
import dev.playhead.row.VideoRow;
import dev.playhead.table.CacheTables;
import dev.playhead.tasks.Producer;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.Units;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** ABM's looping indicator over time, for the videos that loop most in one simulation. */
final class IndicatorChart {
  private static final int MOST_POINTS = 500;
  private static final int MOST_LINES = 4;
  private static final String TITLE = "ABM's looping indicator δ over time";

  /** The axis ends between these multiples of δ*, so that what happens near it can be seen. */
  private static final double LEAST_HEIGHT = 2;

  private static final double MOST_HEIGHT = 5;

  private final Page page;
  private final List<VideoRow> videos;

  IndicatorChart(Page page, List<VideoRow> videos) {
    this.page = page;
    this.videos = videos;
  }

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

  /**
   * δ depends on what the cache holds, so a search is shown with that of its own best setting and
   * size.
   */
  Block ofSearch(TuningRow best) throws IOException {
    List<String> cell = best.cell();
    return of(row -> row.cell().equals(cell), "best")
        .orElse(
            new Block.Remark(
                TITLE,
                "The workspace has no δ for this setting and size. Run tune again to draw it."));
  }

  Optional<Block> ofFirstSimulation() throws IOException {
    return of(row -> true, "simulated");
  }

  /** {@code role} says what the simulation's δ* is, where it is not the default. */
  private Optional<Block> of(Tasks.Filter<IndicatorRow> wanted, String role) throws IOException {
    Map<Line, Extent> lines =
        page.scans.summarize(CacheTables.INDICATORS, rows -> firstLines(rows, wanted)).stream()
            .filter(found -> !found.isEmpty())
            .findFirst()
            .orElse(Map.of());
    if (lines.isEmpty()) {
      return Optional.empty();
    }
    Line first = lines.keySet().iterator().next();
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
      return Optional.of(
          new Block.Remark(
              TITLE,
              "δ stays at 0 in every video, so no δ* above that changes anything." + simulation));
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
    PolicySpec policy = PolicySpec.parse("abm:" + first.parameters());
    Parameter parameter = policy.parameter(TunedParameters.ABM_THRESHOLD);
    Map<Double, String> thresholds = new LinkedHashMap<>();
    thresholds.put(policy.number(parameter), role);
    thresholds.merge(
        parameter.fallback(),
        "default",
        (given, standard) -> given.equals("best") ? "best and default" : standard);
    double threshold = Collections.max(thresholds.keySet());

    double highest = points.stream().mapToDouble(Point::delta).max().orElse(0);
    LongSummaryStatistics times = points.stream().mapToLong(Point::timeMicros).summaryStatistics();
    thresholds.forEach(
        (value, name) ->
            series.add(
                Block.Series.of(
                    name + " δ* = " + Units.plain(value),
                    "bound",
                    List.of(times.getMin(), times.getMax()),
                    time -> time / 1000.0,
                    time -> value)));
    double height =
        threshold * Math.max(LEAST_HEIGHT, Math.min(MOST_HEIGHT, Math.ceil(highest / threshold)));
    return Optional.of(
        new Block.Chart(
            TITLE,
            "δ is the share of a video's recent requests that come from viewers' loops. LRU manages"
                + " the video while its δ is at δ* or above, and DISTANCE below."
                + (highest > height
                    ? " Peaks of up to " + Units.rounded(highest) + " are cut off."
                    : "")
                + simulation
                + overWholeLog(),
            Block.Axis.linear("time", "time"),
            Block.Axis.linear("δ", "number").upTo(Block.brief(height)),
            series));
  }

  private String overWholeLog() {
    double[] deltas =
        videos.stream()
            .filter(video -> video.sessions() > 0)
            .mapToDouble(VideoRow::delta)
            .sorted()
            .toArray();
    return deltas.length == 0
        ? ""
        : " Over the whole log, a tenth of the videos have a δ of "
            + Units.rounded(deltas[deltas.length * 9 / 10])
            + " or more.";
  }

  /** The lines of the first simulation that is wanted. One file holds all of a simulation's. */
  private static Map<Line, Extent> firstLines(
      Producer<IndicatorRow> rows, Predicate<IndicatorRow> wanted) throws IOException {
    Map<Line, Extent> lines = new LinkedHashMap<>();
    rows.produce(
        row -> {
          if (lines.isEmpty()
              ? wanted.test(row)
              : lines.keySet().iterator().next().simulation().equals(row.cell())) {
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
