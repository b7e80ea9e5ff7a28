package dev.playhead.log;

import dev.playhead.api.InputException;
import java.util.List;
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
    return CsvLayout.find(file, options).isPresent();
  }

  @Override
  public boolean honours(Mapping mapping) {
    return true;
  }

  @Override
  public LogReader open(LogFile file, ReadOptions options, AssumptionSink assumptions) {
    CsvLayout layout =
        CsvLayout.find(file, options)
            .orElseThrow(
                () ->
                    new InputException(
                        "no header has two known columns. Name them as in --map time=COLUMN --map"
                            + " url=COLUMN, by their numbers if there is no header."));
    RowParser.requireMapped(layout.names(), options);
    RowParser rows = new RowParser(layout.names(), options, assumptions, () -> rows(file, layout));
    return new TextReader(file, new CsvLines(layout, rows::parse), assumptions);
  }

  private static Stream<Cells> rows(LogFile file, CsvLayout layout) {
    Function<String, List<String>> splitter = layout.splitter();
    return file.allLines()
        .skip(layout.headerLine())
        .filter(line -> line.length() < 4096)
        .map(splitter)
        .map(Cells::of);
  }
}
