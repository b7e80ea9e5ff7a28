package dev.playhead.report;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A part of the page, as data that its scripts draw. Every text in it stays text. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
sealed interface Block {
  /**
   * The unit is seconds, bytes, bandwidth (bytes per second), ratio, time (epoch milliseconds),
   * position or number.
   */
  record Axis(String label, String unit, boolean log, @Nullable Double max) {
    Axis(String label, String unit, boolean log) {
      this(label, unit, log, null);
    }

    Axis upTo(double highest) {
      return new Axis(label, unit, log, highest);
    }

    static Axis linear(String label, String unit) {
      return new Axis(label, unit, false);
    }

    static Axis log(String label, String unit) {
      return new Axis(label, unit, true);
    }
  }

  /**
   * The style is points, line, steps, area, dashed, bound or band. Each point is x and y, or for a
   * band x and two y.
   *
   * @param off whether it is not drawn until the reader switches it on
   */
  record Series(String name, String style, List<List<Double>> points, boolean off) {
    Series(String name, String style, List<List<Double>> points) {
      this(name, style, points, false);
    }

    Series shownIf(boolean shown) {
      return new Series(name, style, points, !shown);
    }

    static <T> Series of(
        String name, String style, List<T> rows, ToDoubleFunction<T> x, ToDoubleFunction<T> y) {
      // A few points may stand in a table too, whose last digit must agree with the chart's.
      DoubleUnaryOperator stored = rows.size() <= 20 ? value -> value : Block::brief;
      return new Series(
          name,
          style,
          rows.stream()
              .map(row -> List.of(x.applyAsDouble(row), stored.applyAsDouble(y.applyAsDouble(row))))
              .filter(point -> point.stream().allMatch(Double::isFinite))
              .sorted(Comparator.comparingDouble(point -> point.get(0)))
              .toList());
    }
  }

  @JsonTypeName("Chart")
  record Chart(String title, String note, Axis x, Axis y, List<Series> series, List<Pin> pins)
      implements Block {
    Chart(String title, String note, Axis x, Axis y, List<Series> series) {
      this(title, note, x, y, series, List.of());
    }
  }

  /** A labelled point of a chart, or without {@code y} an upright line. */
  record Pin(String label, double x, @Nullable Double y) {}

  /** Only words. */
  @JsonTypeName("Remark")
  record Remark(String title, String note) implements Block {}

  /** Each cell is a column, a row and a miss ratio. {@code best} is the column and row to mark. */
  @JsonTypeName("HeatMap")
  record HeatMap(
      String title,
      String note,
      String xLabel,
      String yLabel,
      List<String> columns,
      List<String> rows,
      List<List<Double>> cells,
      List<Integer> best)
      implements Block {}

  /**
   * A table.
   *
   * @param videos for each row, the video to whose curves it leads; or empty
   */
  @JsonTypeName("Grid")
  record Grid(
      String title,
      String note,
      List<String> header,
      List<List<TableCell>> rows,
      List<String> videos)
      implements Block {
    Grid(String title, String note, List<String> header, List<List<TableCell>> rows) {
      this(title, note, header, rows, List.of());
    }
  }

  /** Bars, each divided among the same parts. */
  @JsonTypeName("Shares")
  record Shares(String title, String note, List<String> parts, List<Bar> bars) implements Block {}

  record Bar(String name, List<Double> shares) {}

  /**
   * A heat map by hour and weekday, which the page works out for the reader's choice of time zone.
   *
   * @param quarters quarters of an hour since 1970
   * @param covered the seconds of each that the log covers
   */
  @JsonTypeName("Week")
  record Week(List<Long> quarters, List<Long> covered, List<Measure> measures) implements Block {}

  /** Amounts for each quarter, which divided by seconds give the unit. */
  record Measure(String name, String unit, List<Long> amounts) {}

  /**
   * The rows are lists rather than objects, to hold as many as possible. {@link VideoTable} and
   * {@code videos.js} give their order.
   */
  @JsonTypeName("VideoTable")
  record Videos(
      String title,
      String note,
      List<Column> columns,
      List<List<Object>> rows,
      List<Column> courseColumns,
      List<Course> courses)
      implements Block {}

  record Column(String label, String unit) {}

  record Course(String name, List<@Nullable Long> values) {}

  /** Text to be copied, with its lines as they are. */
  @JsonTypeName("Code")
  record Code(String title, String note, String text) implements Block {}

  /** A numbered list of changes. */
  @JsonTypeName("Ranking")
  record Ranking(String title, String note, List<Ranked> items) implements Block {}

  /** The details are folded away. */
  record Ranked(String name, String gain, String price, String settings, List<Block> details) {}

  /** Shows one of its options at a time. */
  @JsonTypeName("Choice")
  record Choice(String label, List<Alternative> options) implements Block {}

  record Alternative(String name, List<Block> blocks) {}

  /** Five digits are more than a chart can show. */
  static double brief(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).round(new MathContext(5)).doubleValue()
        : value;
  }
}
