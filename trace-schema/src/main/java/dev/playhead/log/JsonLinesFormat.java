package dev.playhead.log;

import java.util.List;

/**
 * JSON objects, one on each line or in an array. A nested field is named by its path: {@code
 * req.url}.
 */
final class JsonLinesFormat implements LogFormat {
  @Override
  public String name() {
    return "jsonl";
  }

  @Override
  public boolean recognizes(LogFile file, ReadOptions options) {
    List<String> names = columns(file).names();
    return Columns.fieldsAmong(names, options) >= 2
        || (!names.isEmpty()
            && file.sample().stream()
                    .filter(line -> line.startsWith("{\"") && line.endsWith("}"))
                    .count()
                > file.sample().size() / 2);
  }

  @Override
  public boolean honours(Mapping mapping) {
    return true;
  }

  @Override
  public LogReader open(LogFile file, ReadOptions options, AssumptionSink assumptions) {
    JsonColumns columns = columns(file);
    // An optional field may first appear after the sample.
    new Mapping(options.mapping())
        .missing(columns.names())
        .forEach(
            column ->
                assumptions.accept(
                    "the first lines have no field '"
                        + column
                        + "', which the mapping names (--map)"));
    RowParser rows =
        new RowParser(
            columns.names(),
            options,
            assumptions,
            () -> Json.objects(file.allLines()).map(columns::cells));
    return new TextReader(
        file,
        line -> {
          Cells row = columns.cells(Json.object(line));
          if (columns.count() > rows.columns.count()) {
            rows.columns.extend(columns.names());
          }
          return rows.parse(row);
        },
        assumptions);
  }

  private static JsonColumns columns(LogFile file) {
    JsonColumns columns = new JsonColumns();
    Json.objects(file.sample().stream()).forEach(columns::cells);
    return columns;
  }
}
