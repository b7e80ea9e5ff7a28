package dev.playhead.reproduce;

import static java.util.Objects.requireNonNull;

import dev.playhead.row.FigureRow;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** A paper's points, gathered over its seeds. */
final class Measurements {
  private final Map<List<String>, SortedMap<Double, DoubleArrayList>> series =
      new LinkedHashMap<>();

  /** Points come in order of their seeds. */
  void add(Point point) {
    series
        .computeIfAbsent(List.of(point.figure(), point.series()), unused -> new TreeMap<>())
        .computeIfAbsent(point.x(), unused -> new DoubleArrayList())
        .add(point.y());
  }

  Sample at(String figure, String name, double x) {
    return sample(requireNonNull(line(figure, name).get(x), figure + " " + name + " " + x));
  }

  /** A series, by ascending x. */
  List<Sample> series(String figure, String name) {
    return line(figure, name).values().stream().map(Measurements::sample).toList();
  }

  List<FigureRow> rows(Paper paper) {
    List<FigureRow> rows = new ArrayList<>();
    for (Paper.Figure figure : paper.figures()) {
      series.forEach(
          (key, line) -> {
            if (key.get(0).equals(figure.title())) {
              line.forEach(
                  (x, y) ->
                      rows.add(
                          new FigureRow(
                              paper.name(),
                              figure.title(),
                              figure.xLabel(),
                              figure.yLabel(),
                              key.get(1),
                              x,
                              sample(y).mean(),
                              sample(y).min(),
                              sample(y).max())));
            }
          });
    }
    return rows;
  }

  private static Sample sample(DoubleArrayList bySeed) {
    return Sample.of(bySeed.toDoubleArray());
  }

  private SortedMap<Double, DoubleArrayList> line(String figure, String name) {
    return requireNonNull(series.get(List.of(figure, name)), figure + " " + name);
  }
}
