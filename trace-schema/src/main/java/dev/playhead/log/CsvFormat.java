package dev.playhead.log;

import dev.playhead.api.InputException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** Delimited text with a header, split by commas, semicolons, tabs or bars. */
final class CsvFormat implements LogFormat {
  @Override
  public String name() {
    return "csv";
  }

  @Override
  public boolean recognizes(LogFile file, ReadOptions options) {
    return CsvLayout.find(file, new Mapping(options.mapping())).isPresent();
  }

  @Override
  public LogReader open(LogFile file, ReadOptions options, Consumer<String> assumptions) {
    CsvLayout layout =
        CsvLayout.find(file, new Mapping(options.mapping()))
            .orElseThrow(
                () ->
                    new InputException(
                        "no header names the columns time, viewer, video and action. Name them with"
                            + " --map time=COLUMN and so on."));
    RowParser rows = new RowParser(layout.names(), options, assumptions, () -> rows(file, layout));
    rows.requireMapped(layout.names());
    return new TextReader(file, new CsvLines(layout, rows::parse), assumptions);
  }

  private static Stream<RowParser.Cells> rows(LogFile file, CsvLayout layout) {
    Function<String, List<String>> splitter = layout.splitter();
    return file.allLines()
        .skip(layout.headerLine())
        .filter(line -> line.length() < 4096)
        .map(splitter)
        .map(cells -> place -> place < cells.size() ? cells.get(place) : null);
  }
}
