package dev.playhead.log;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads rows that come from elsewhere than a file, as those of a CSV file with such a header. */
public final class NamedRows {
  private final RowParser parser;
  private final LineFilter filter;
  private final List<Integer> used;

  /**
   * {@code sample} has whole rows. It settles what one leaves open, such as the order of day and
   * month.
   */
  public NamedRows(
      List<String> names,
      List<List<@Nullable String>> sample,
      ReadOptions options,
      AssumptionSink assumptions) {
    RowParser.requireMapped(names, options);
    parser = new RowParser(names, options, assumptions, () -> sample.stream().map(Cells::of));
    filter = new LineFilter(options, assumptions);
    used = parser.columns.used();
  }

  /** Whether the names have every column that the mapping names. */
  public static boolean fits(List<String> names, ReadOptions options) {
    return new Mapping(options.mapping()).missing(names).isEmpty();
  }

  /** The places of the columns that are read. The others need not be fetched. */
  public List<Integer> used() {
    return used;
  }

  /** The cells are those of the used columns. */
  public void read(long line, List<@Nullable String> cells, LineSink sink) {
    if (sink.begin(line, cells.hashCode()) == LineSink.Demand.PARSE) {
      sink.parse(line, () -> filter.apply(parser.parse(place -> cells.get(used.indexOf(place)))));
    }
  }
}
