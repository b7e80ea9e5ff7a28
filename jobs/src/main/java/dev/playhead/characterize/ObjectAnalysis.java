package dev.playhead.characterize;

import dev.playhead.characterize.ObjectHistograms.Bin;
import dev.playhead.row.ObjectAgeRow;
import dev.playhead.row.ObjectPopularityRow;
import dev.playhead.row.ObjectSizeRow;
import dev.playhead.row.ObjectSummaryRow;
import dev.playhead.row.ReuseRow;
import dev.playhead.row.WorkingSetRow;
import dev.playhead.table.ObjectTables;
import dev.playhead.trace.Micros;
import dev.playhead.workspace.Change;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/** Makes the tables of reuse, sizes, popularity, ages and working sets from the histograms. */
record ObjectAnalysis(ObjectHistograms found) {
  /** Returns the row of the summary, or none without requests. */
  static List<ObjectSummaryRow> write(ObjectHistograms found, Change change) throws IOException {
    ObjectAnalysis analysis = new ObjectAnalysis(found);
    List<ObjectSummaryRow> summary =
        found.get("times").isEmpty() ? List.of() : List.of(analysis.summary());
    change.write(ObjectTables.OBJECT_SUMMARY, summary);
    change.write(
        ObjectTables.REUSE,
        Stream.of("seconds", "bytes", "requests")
            .flatMap(metric -> analysis.reuse(metric).stream())
            .toList());
    change.write(
        ObjectTables.OBJECT_SIZES,
        found.get("size").stream()
            .map(
                bin ->
                    new ObjectSizeRow(
                        (long) bin.largest(),
                        found.scaled((double) bin.count()),
                        found.scaled(bin.weight())))
            .toList());
    change.write(ObjectTables.OBJECT_POPULARITY, analysis.popularity());
    change.write(ObjectTables.OBJECT_AGES, analysis.ages());
    change.write(ObjectTables.WORKING_SET, analysis.workingSet());
    return summary;
  }

  private ObjectSummaryRow summary() {
    SimpleRegression line = new SimpleRegression();
    long rank = 0;
    for (Bin bin : mostPopularFirst()) {
      double requests = StrictMath.log(bin.largest());
      for (long i = 0; i < bin.count(); i++) {
        line.addData(StrictMath.log((double) ++rank), requests);
      }
    }
    Bin rarest = found.get("times").get(0);
    return new ObjectSummaryRow(
        1.0 / found.stride(),
        count(found.get("step")),
        weight(found.get("step")),
        count(found.get("times")),
        weight(found.get("times")),
        rarest.bin() == 1 ? count(List.of(rarest)) : 0,
        0 - line.getSlope(),
        line.getRSquare());
  }

  private List<ReuseRow> reuse(String metric) {
    double all = (double) count(found.get(metric));
    long sum = 0;
    List<ReuseRow> rows = new ArrayList<>();
    for (Bin bin : found.get(metric)) {
      long requests = count(List.of(bin));
      sum += requests;
      rows.add(
          new ReuseRow(
              metric,
              bin.largest() * (metric.equals("seconds") ? 1 : found.stride()),
              requests,
              sum / all));
    }
    return rows;
  }

  private List<ObjectPopularityRow> popularity() {
    List<ObjectPopularityRow> rows = new ArrayList<>();
    long rank = 0;
    for (Bin bin : mostPopularFirst()) {
      long objects = count(List.of(bin));
      rank += objects;
      rows.add(new ObjectPopularityRow(bin.bin(), objects, rank));
    }
    return rows;
  }

  /**
   * An object that came late in the log never gets old, so each age is divided by the time that
   * objects spent at it.
   */
  private List<ObjectAgeRow> ages() {
    List<Bin> left = found.get("time left");
    List<ObjectAgeRow> rows = new ArrayList<>();
    for (long age = -1; !left.isEmpty() && age <= left.get(left.size() - 1).bin(); age++) {
      double from = age < 0 ? 0 : Math.scalb(1.0, (int) age);
      double until = Math.scalb(1.0, (int) age + 1);
      double spent = 0;
      for (Bin bin : left) {
        spent +=
            bin.bin() > age
                ? bin.count() * (until - from)
                : bin.bin() == age ? bin.weight() - bin.count() * from : 0;
      }
      long requests = count(at("age", age));
      double seconds = Math.rint(found.stride() * spent * 1000) / 1000;
      rows.add(
          new ObjectAgeRow(
              from,
              until,
              requests,
              seconds,
              seconds > 0 ? 3600 * requests / seconds : Double.NaN));
    }
    return rows;
  }

  private List<WorkingSetRow> workingSet() {
    List<Bin> steps = found.get("step");
    return steps.isEmpty()
        ? List.of()
        : LongStream.rangeClosed(steps.get(0).bin(), steps.get(steps.size() - 1).bin())
            .mapToObj(
                step -> {
                  List<Bin> fresh = at("new", step);
                  List<Bin> back = at("back", step);
                  return new WorkingSetRow(
                      found.firstMicros() + step * found.stepSeconds() * Micros.PER_SECOND,
                      (double) found.stepSeconds(),
                      count(at("step", step)),
                      count(fresh) + count(back),
                      weight(fresh) + weight(back),
                      count(fresh),
                      weight(fresh));
                })
            .toList();
  }

  private List<Bin> mostPopularFirst() {
    return found.get("times").stream()
        .sorted(Comparator.comparingLong(Bin::bin).reversed())
        .toList();
  }

  private List<Bin> at(String metric, long number) {
    return found.get(metric).stream().filter(bin -> bin.bin() == number).toList();
  }

  private long count(List<Bin> bins) {
    return found.scaled(bins.stream().mapToDouble(Bin::count).sum());
  }

  private long weight(List<Bin> bins) {
    return found.scaled(bins.stream().mapToDouble(Bin::weight).sum());
  }
}
