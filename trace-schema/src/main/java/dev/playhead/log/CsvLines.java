package dev.playhead.log;

import static java.util.stream.Collectors.joining;

import dev.playhead.trace.BadLine;
import dev.playhead.trace.LineOutcome;
import dev.playhead.trace.Skip;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * Joins the lines of a delimited file into records. A quote that does not close within a few lines
 * costs only the line that it is on.
 */
final class CsvLines implements LineParser {
  private static final int MOST_LINES = 50;

  private final CsvLayout layout;
  private final Function<String, List<String>> splitter;
  private final Function<Cells, LineOutcome> rows;
  private final List<Line> pending = new ArrayList<>();

  private record Line(long number, String text) {}

  CsvLines(CsvLayout layout, Function<Cells, LineOutcome> rows) {
    this.layout = layout;
    this.rows = rows;
    splitter = layout.splitter();
  }

  @Override
  public LineOutcome parse(String record) {
    List<String> cells = splitter.apply(record);
    if (cells.stream().allMatch(String::isBlank)) {
      return Skip.BLANK;
    }
    if (cells.equals(layout.names())) {
      return Skip.HEADER;
    }
    int width = layout.names().size();
    if (cells.size() > width
        && !cells.subList(width, cells.size()).stream().allMatch(String::isBlank)) {
      throw new BadLine("the line has " + cells.size() + " cells, but the header has " + width);
    }
    return rows.apply(Cells.of(cells));
  }

  @Override
  public void feed(long number, String line, LineSink sink) {
    if (number <= layout.headerLine()) {
      sink.accept(number, line.isBlank() ? Skip.BLANK : Skip.HEADER);
    } else if (pending.isEmpty() && !layout.isUnfinished(line)) {
      LineParser.super.feed(number, line, sink);
    } else {
      pending.add(new Line(number, line));
      join(sink);
    }
  }

  @Override
  public void finish(LineSink sink) {
    while (!pending.isEmpty()) {
      giveUp(sink);
    }
  }

  @Override
  public int recordLines() {
    return MOST_LINES;
  }

  private void join(LineSink sink) {
    String record = pending.stream().map(Line::text).collect(joining("\n"));
    if (pending.size() >= MOST_LINES || record.length() > Lines.LONGEST) {
      giveUp(sink);
    } else if (!layout.isUnfinished(record)) {
      if (swallowsRecord()) {
        giveUp(sink);
        return;
      }
      sink.parse(pending.get(0).number(), () -> parse(record));
      pending.stream().skip(1).forEach(line -> sink.accept(line.number(), Skip.CONTINUATION));
      pending.clear();
    }
  }

  /** Two stray quotes can enclose whole rows, which a real multi-line cell does not resemble. */
  private boolean swallowsRecord() {
    int delimiters = layout.names().size() - 1;
    return pending.stream()
        .skip(1)
        .anyMatch(
            line ->
                line.text().chars().filter(c -> c == layout.delimiter()).count() >= delimiters
                    && line.text().matches("\"?\\d{2}.*"));
  }

  private void giveUp(LineSink sink) {
    List<Line> lines = List.copyOf(pending);
    pending.clear();
    sink.accept(lines.get(0).number(), new BadLine("a quote is not closed"));
    lines.stream().skip(1).forEach(line -> feed(line.number(), line.text(), sink));
  }
}
