package dev.playhead.report;

import dev.playhead.api.Internal;
import dev.playhead.row.ObjectAgeRow;
import dev.playhead.row.ObjectSizeRow;
import dev.playhead.row.ObjectSummaryRow;
import dev.playhead.row.ReuseRow;
import dev.playhead.row.WorkingSetRow;
import dev.playhead.table.ObjectTables;
import dev.playhead.trace.Units;
import java.io.IOException;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** What the requests show without their viewers: reuse, popularity, sizes and the working set. */
@Internal
public final class ObjectSection {
  private ObjectSection() {}

  /** For the terminal too. */
  public static String sentence(ObjectSummaryRow row) {
    return Units.formatCount(row.requests(), "request")
        + " went to "
        + Units.formatCount(row.objects(), "object")
        + " of "
        + Units.formatBytes((double) row.objectBytes())
        + ", and "
        + Page.percent((double) row.onceObjects(), (double) row.objects())
        + " of those were asked for only once."
        + (row.sample() < 1
            ? " That is estimated from " + Units.formatPercent(row.sample()) + " of the objects."
            : "");
  }

  static void add(Page page) throws IOException {
    for (ObjectSummaryRow summary : page.workspace.read(ObjectTables.OBJECT_SUMMARY)) {
      if (page.manifest.totals().sessions() == 0) {
        page.findings.add(sentence(summary));
        page.summary.offer(
            Summary.SentencePlace.EVENTS,
            new Summary.Sentence(
                "Requests",
                sentence(summary),
                false,
                Summary.Link.to("Reuse and popularity", "Objects")));
      }
      page.section(
          "Objects",
          List.of(
              workingSet(page, summary),
              new Block.Choice(
                  "Show",
                  List.of(
                      reuse(
                          page,
                          "seconds",
                          "Time",
                          "seconds",
                          "A cache that keeps an object for this long serves that share of the"
                              + " repeats."),
                      reuse(
                          page,
                          "bytes",
                          "Bytes",
                          "bytes",
                          "All that was asked for in between, repeats included."),
                      popularity(page, summary),
                      ages(page),
                      sizes(page, summary)))));
    }
  }

  private static Block workingSet(Page page, ObjectSummaryRow summary) throws IOException {
    List<WorkingSetRow> steps = Page.fullSteps(page.workspace.read(ObjectTables.WORKING_SET));
    return new Block.Chart(
        "The working set",
        sentence(summary) + " Each step is " + Page.span(steps.get(0).stepSeconds()) + ".",
        Block.Axis.linear("time", "time"),
        Block.Axis.linear("distinct bytes", "bytes"),
        List.of(
            Block.Series.of(
                "asked for in the step",
                "line",
                steps,
                row -> row.timeMicros() / 1000.0,
                row -> (double) row.bytes()),
            Block.Series.of(
                "for the first time",
                "dashed",
                steps,
                row -> row.timeMicros() / 1000.0,
                row -> (double) row.newBytes())));
  }

  private static Block.Alternative reuse(
      Page page, String metric, String what, String unit, String note) throws IOException {
    List<ReuseRow> rows =
        page.workspace.read(ObjectTables.REUSE).stream()
            .filter(row -> row.metric().equals(metric) && row.value() > 0)
            .toList();
    return chart(
        what + " between an object's requests",
        note,
        Block.Axis.log("at most", unit),
        Block.Axis.linear("share of the repeats", "ratio"),
        Block.Series.of("repeats", "line", rows, ReuseRow::value, ReuseRow::share));
  }

  private static Block.Alternative popularity(Page page, ObjectSummaryRow summary)
      throws IOException {
    return chart(
        "Popularity of objects",
        Double.isNaN(summary.zipfFit())
            ? ""
            : "A straight line through all objects has the Zipf exponent "
                + Units.rounded(summary.zipfExponent())
                + ", with R² = "
                + Units.rounded(summary.zipfFit())
                + ".",
        Block.Axis.log("rank", "number"),
        Block.Axis.log("requests", "number"),
        Block.Series.of(
            "observed",
            "line",
            page.workspace.read(ObjectTables.OBJECT_POPULARITY),
            row -> (double) row.rank(),
            row -> (double) row.requests()));
  }

  private static Block.Alternative ages(Page page) throws IOException {
    return chart(
        "How popularity decays",
        "An object's age counts from its first request in the log.",
        Block.Axis.log("age, up to", "seconds"),
        Block.Axis.log("requests for an object in an hour", "number"),
        Block.Series.of(
            "all objects",
            "points",
            page.workspace.read(ObjectTables.OBJECT_AGES).stream()
                .filter(row -> row.rate() > 0)
                .toList(),
            ObjectAgeRow::untilSeconds,
            ObjectAgeRow::rate));
  }

  private static Block.Alternative sizes(Page page, ObjectSummaryRow summary) throws IOException {
    List<ObjectSizeRow> rows = page.workspace.read(ObjectTables.OBJECT_SIZES);
    return chart(
        "Sizes of objects",
        "",
        Block.Axis.log("at most", "bytes"),
        Block.Axis.linear("share", "ratio"),
        Block.Series.of(
            "of the objects",
            "points",
            rows,
            row -> (double) row.bytes(),
            row -> upTo(row, rows, ObjectSizeRow::objects) / summary.objects()),
        Block.Series.of(
            "of the requests",
            "points",
            rows,
            row -> (double) row.bytes(),
            row -> upTo(row, rows, ObjectSizeRow::requests) / summary.requests()));
  }

  private static double upTo(
      ObjectSizeRow last, List<ObjectSizeRow> rows, ToDoubleFunction<ObjectSizeRow> count) {
    return rows.stream().filter(row -> row.bytes() <= last.bytes()).mapToDouble(count).sum();
  }

  private static Block.Alternative chart(
      String title, String note, Block.Axis x, Block.Axis y, Block.Series... series) {
    return new Block.Alternative(
        title, List.of(new Block.Chart(title, note, x, y, List.of(series))));
  }
}
