package dev.playhead.log;

import dev.playhead.api.InputException;
import dev.playhead.trace.BadLine;
import dev.playhead.trace.Skip;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Cache traces as text: a key on each line, or {@code id size}, {@code time id} or {@code time id
 * size}.
 */
final class TraceFormat implements LogFormat {
  /** Fewer lines of numbers could be anything. */
  private static final int LEAST_LINES = 10;

  private static final Pattern SEPARATOR = Pattern.compile("\\s*[,;]\\s*|\\s+");
  private static final Pattern NUMBER = Pattern.compile("\\d{1,20}(\\.\\d{1,9})?");

  @Override
  public String name() {
    return "trace";
  }

  @Override
  public boolean recognizes(LogFile file, ReadOptions options) {
    List<List<String>> rows = rows(file);
    return rows.size() >= LEAST_LINES
        && layout(rows).isPresent()
        && (rows.get(1).size() > 1
            || isNumeric(rows, 0)
            || rows.stream().distinct().count() < rows.size());
  }

  @Override
  public boolean honours(Mapping mapping) {
    return true;
  }

  @Override
  public LogReader open(LogFile file, ReadOptions options, AssumptionSink assumptions) {
    List<List<String>> sample = rows(file);
    List<String> names =
        layout(sample)
            .orElseThrow(
                () ->
                    new InputException(
                        "its lines are none of 'id', 'id size', 'time id' and 'time id size'. For"
                            + " other columns leave out --format, and give their numbers, as in"
                            + " --map object=2 --map size=3."));
    boolean header = isHeader(sample);
    if (!header && names.size() > 1) {
      assumptions.accept(
          "the columns are " + String.join(", ", names) + " (--map, with their numbers)");
    }
    RowParser rows =
        new RowParser(
            names,
            null,
            options,
            assumptions,
            () -> sample.stream().skip(header ? 1 : 0).map(Cells::of));
    return new TextReader(
        file,
        line -> {
          List<String> cells = cells(line);
          if (isRemark(line) || (header && cells.equals(sample.get(0)))) {
            return Skip.HEADER;
          }
          return cells.size() == names.size()
              ? rows.parse(Cells.of(cells))
              : new BadLine(
                  "the line has " + cells.size() + " fields, but the trace has " + names.size());
        },
        assumptions);
  }

  /** The traces of LIRS have a star on some lines. */
  private static boolean isRemark(String line) {
    return line.startsWith("#") || line.equals("*");
  }

  private static List<String> cells(String line) {
    return List.of(SEPARATOR.split(line.strip(), 100));
  }

  private static List<List<String>> rows(LogFile file) {
    return file.sample().stream()
        .filter(line -> !line.isBlank() && !isRemark(line))
        .map(TraceFormat::cells)
        .toList();
  }

  private static boolean isHeader(List<List<String>> rows) {
    return RowKind.of(new Mapping(Map.of()).bind(rows.get(0)), rows.get(0)) == RowKind.TRACE;
  }

  private static Optional<List<String>> layout(List<List<String>> all) {
    if (all.isEmpty()) {
      return Optional.empty();
    }
    int width = all.get(0).size();
    List<List<String>> rows = all.stream().filter(row -> row.size() == width).toList();
    if (!isNearlyAll(rows.size(), all.size())
        || all.get(0).stream().anyMatch(cell -> cell.chars().anyMatch(c -> c < ' ' || c == '"'))) {
      return Optional.empty();
    }
    if (isHeader(rows) || width == 1) {
      return Optional.of(isHeader(rows) ? rows.get(0) : List.of("object"));
    }
    if (isNumeric(rows, 0)
        && rises(rows)
        && IntStream.range(2, width).allMatch(place -> isNumeric(rows, place))) {
      return Optional.of(
          IntStream.range(0, width)
              .mapToObj(
                  place ->
                      place < 3
                          ? List.of("time", "object", "size").get(place)
                          : Integer.toString(place + 1))
              .toList());
    }
    boolean sized =
        width == 2
            && isNumeric(rows, 1)
            && rows.stream().distinct().count()
                == rows.stream().map(row -> row.get(0)).distinct().count();
    return sized ? Optional.of(List.of("object", "size")) : Optional.empty();
  }

  private static boolean isNumeric(List<List<String>> rows, int place) {
    return isNearlyAll(
        rows.stream().filter(row -> NUMBER.matcher(row.get(place)).matches()).count(), rows.size());
  }

  private static boolean rises(List<List<String>> rows) {
    double[] times =
        rows.stream()
            .map(row -> row.get(0))
            .filter(NUMBER.asMatchPredicate())
            .mapToDouble(Double::parseDouble)
            .toArray();
    return isNearlyAll(
        1 + IntStream.range(1, times.length).filter(i -> times[i] >= times[i - 1]).count(),
        times.length);
  }

  private static boolean isNearlyAll(long some, long all) {
    return 10 * some >= 9 * all;
  }
}
