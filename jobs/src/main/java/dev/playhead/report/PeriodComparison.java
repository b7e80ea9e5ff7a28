package dev.playhead.report;

import dev.playhead.row.LoadRow;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;

/** The latest period of the log against the one before it. */
final class PeriodComparison {
  private static final long QUARTER = 900 * Micros.PER_SECOND;
  private static final long HOUR = 4 * QUARTER;
  private static final long DAY = 24 * HOUR;
  private static final int MOST_POINTS = 200;

  /** Periods of which the log covers less are not compared. */
  private static final double LEAST_COVERED = 0.95;

  private final Page page;
  private final long length;
  private final long start;
  private final boolean viewers;
  private final List<LoadRow> earlier;
  private final List<LoadRow> latest;

  private PeriodComparison(Page page, List<LoadRow> load, long end, long length) {
    this.page = page;
    this.length = length;
    start = end - length;
    viewers = load.stream().anyMatch(row -> row.sessions() > 0);
    earlier =
        load.stream()
            .filter(row -> row.timeMicros() >= start - length && row.timeMicros() < start)
            .toList();
    latest =
        load.stream().filter(row -> row.timeMicros() >= start && row.timeMicros() < end).toList();
  }

  /**
   * Without a setting, the period is a week or a day if the log has two of them, and otherwise half
   * of its hours.
   */
  static List<Block> of(Page page, List<LoadRow> load) {
    boolean viewers = load.stream().anyMatch(row -> row.sessions() > 0);
    // After the last arrival a log only runs out.
    List<LoadRow> whole =
        load.stream()
            .filter(
                row ->
                    row.coveredSeconds() > LEAST_COVERED * Micros.toSeconds(QUARTER)
                        && (!viewers || row.sessions() > 0))
            .toList();
    if (whole.isEmpty()) {
      return List.of();
    }
    long end = whole.get(whole.size() - 1).timeMicros() + QUARTER;
    // Only what the log has since its last gap can be compared. It may miss the first minutes of
    // that.
    long since = load.get(0).timeMicros();
    for (int i = 1; i < load.size() && load.get(i).timeMicros() < end; i++) {
      since =
          load.get(i).timeMicros() - load.get(i - 1).timeMicros() > QUARTER
              ? load.get(i).timeMicros()
              : since;
    }
    double half = (end - since) / 2.0 * 1.02;
    long length =
        page.settings.has("report.period")
            ? Math.max(
                    1,
                    Math.round(
                        (double) Micros.of(page.settings.seconds("report.period")) / QUARTER))
                * QUARTER
            : half >= 7 * DAY ? 7 * DAY : half >= DAY ? DAY : ((long) (half / HOUR)) * HOUR;
    return length == 0 ? List.of() : new PeriodComparison(page, load, end, length).blocks();
  }

  private List<Block> blocks() {
    String span = Page.span(Micros.toSeconds(length));
    double covered =
        Math.min(sum(earlier, LoadRow::coveredSeconds), sum(latest, LoadRow::coveredSeconds))
            / Micros.toSeconds(length);
    boolean fair = covered >= LEAST_COVERED;

    List<List<TableCell>> rows = new ArrayList<>();
    if (viewers) {
      rows.add(row("sessions", LoadRow::sessions, TableCell::count, fair));
      rows.add(
          row(
              "hours played",
              row -> row.playingSeconds() / 3600,
              hours -> hours < 100 ? TableCell.number(hours) : TableCell.count(hours),
              fair));
    }
    rows.add(row("requests", LoadRow::requests, TableCell::count, fair));
    rows.add(row("served", LoadRow::bytes, TableCell::bytes, fair));
    ToDoubleFunction<List<LoadRow>> peak =
        period ->
            period.stream().mapToDouble(LoadRow::bytes).max().orElse(0) / Micros.toSeconds(QUARTER);
    rows.add(
        row(
            "busiest quarter of an hour",
            peak.applyAsDouble(earlier),
            peak.applyAsDouble(latest),
            TableCell::bandwidth,
            fair));
    // Parts of one day differ by the time of day, which is no news.
    if (fair && length % DAY == 0) {
      page.findings.add(
          "The latest "
              + span
              + " had "
              + rows.get(0).get(2).text()
              + " "
              + rows.get(0).get(0).text()
              + ", "
              + rows.get(0).get(3).text()
              + " on the "
              + span
              + " before.");
    }
    String title = "The latest " + span + " against the " + span + " before";
    return List.of(
        new Block.Grid(
            title,
            "The latest runs from "
                + page.time(start)
                + " to "
                + page.time(start + length)
                + "."
                + (fair
                    ? ""
                    : " The log covers only "
                        + Units.formatPercent(covered)
                        + " of one of them, so no change is given."),
            List.of("measure", "before", "latest", "change"),
            rows),
        new Block.Chart(
            viewers ? "Streams in both periods" : "Requests in both periods",
            "The earlier period is moved forward by " + span + ".",
            Block.Axis.linear("time", "time"),
            Block.Axis.linear(viewers ? "mean streams" : "requests a second", "number"),
            List.of(
                series("latest", "area", latest, 0), series("before", "dashed", earlier, length))));
  }

  private Block.Series series(String name, String style, List<LoadRow> period, long shift) {
    long step = QUARTER * (1 + length / QUARTER / MOST_POINTS);
    return Block.Series.of(
        name,
        style,
        List.copyOf(Page.by(period, row -> (row.timeMicros() + shift - start) / step).entrySet()),
        point -> (start + point.getKey() * step) / 1000.0,
        point ->
            sum(point.getValue(), viewers ? LoadRow::playingSeconds : LoadRow::requests)
                / sum(point.getValue(), LoadRow::coveredSeconds));
  }

  private List<TableCell> row(
      String name,
      ToDoubleFunction<LoadRow> amount,
      DoubleFunction<TableCell> format,
      boolean fair) {
    return row(name, sum(earlier, amount), sum(latest, amount), format, fair);
  }

  private static List<TableCell> row(
      String name, double before, double now, DoubleFunction<TableCell> format, boolean fair) {
    return List.of(
        TableCell.of(name),
        format.apply(before),
        format.apply(now),
        TableCell.of(
            fair ? now / before - 1 : Double.NaN,
            "ratio",
            change -> Units.signed(100 * change, 1) + "%"));
  }

  private static double sum(List<LoadRow> period, ToDoubleFunction<LoadRow> amount) {
    return period.stream().mapToDouble(amount).sum();
  }
}
