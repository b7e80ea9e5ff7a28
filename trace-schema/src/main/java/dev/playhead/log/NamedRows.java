package dev.playhead.log;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads rows that come from elsewhere than a file, as those of a CSV file with such a header. */
public final class NamedRows {
  private final RowParser parser;

  /** {@code sample} settles what one row leaves open, such as the order of day and month. */
  public NamedRows(
      List<String> names,
      List<List<@Nullable String>> sample,
      ReadOptions options,
      Consumer<String> assumptions) {
    parser = new RowParser(names, options, assumptions, () -> sample.stream().map(row -> row::get));
    parser.requireMapped(names);
  }

  /** The places of the columns that are read. The others need not be fetched. */
  public static List<Integer> used(List<String> names, ReadOptions options) {
    RowParser parser = new RowParser(names, options, assumption -> {}, Stream::empty);
    parser.requireMapped(names);
    return parser.places();
  }

  public void read(long line, List<@Nullable String> cells, LineSink sink) {
    if (sink.begin(line, cells.hashCode()) == LineSink.Demand.PARSE) {
      sink.parse(line, () -> parser.parse(cells::get));
    }
  }
}
