package dev.playhead.cli;

import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.query.Sql;
import dev.playhead.table.ValueText;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "sql", description = "Query the workspace's tables with Spark SQL.")
final class SqlCommand extends WorkspaceCommand {
  private static final int MOST_TABLE_ROWS = 1000;

  enum Format {
    CSV,
    TABLE,
    JSON
  }

  @Parameters(
      index = "1",
      paramLabel = "QUERY",
      description = "Such as \"select * from videos\" or \"show tables\".")
  String query = "";

  @Option(names = "--format", paramLabel = "F", description = "csv (the default), table or json.")
  Format format = Format.CSV;

  @Override
  List<String> run(Context context, Printer out) throws IOException {
    Dataset<Row> result = new Sql(context, directory, query).execute();
    List<String> columns = List.of(result.columns());
    Stream<List<@Nullable Object>> rows =
        StreamSupport.stream(
                Spliterators.spliteratorUnknownSize(result.toLocalIterator(), Spliterator.ORDERED),
                false)
            .map(
                row ->
                    IntStream.range(0, row.length()).mapToObj(i -> Sql.plain(row.get(i))).toList());
    if (out.json()) {
      out.put("columns", columns);
      out.put("rows", rows.toList());
      return List.of();
    }
    switch (format) {
      case CSV -> {
        Consumer<List<String>> csv = ValueText.csv(out.writer());
        csv.accept(columns);
        // A file or a pipe gets the texts as they are.
        boolean terminal = Printer.isTerminal();
        rows.map(SqlCommand::texts)
            .map(row -> terminal ? row.stream().map(Printer::harmless).toList() : row)
            .forEach(csv);
      }
      case TABLE -> {
        List<List<String>> shown = rows.limit(MOST_TABLE_ROWS + 1).map(SqlCommand::texts).toList();
        out.table(columns, shown.subList(0, Math.min(MOST_TABLE_ROWS, shown.size())));
        if (shown.size() > MOST_TABLE_ROWS) {
          context
              .progress()
              .warn(
                  "Only the first " + MOST_TABLE_ROWS + " rows are shown. --format csv gives all.");
        }
      }
      case JSON -> printJson(columns, rows.iterator(), out.writer());
    }
    return List.of();
  }

  private static List<String> texts(List<@Nullable Object> row) {
    return row.stream().map(ValueText::text).toList();
  }

  private static void printJson(
      List<String> columns, Iterator<List<@Nullable Object>> rows, PrintWriter writer) {
    if (Set.copyOf(columns).size() < columns.size()) {
      throw new InputException(
          "Two columns have the same name, which a JSON object cannot hold. Rename one with AS.");
    }
    writer.print("[");
    for (String separator = "\n"; rows.hasNext(); separator = ",\n") {
      List<@Nullable Object> row = rows.next();
      Map<String, @Nullable Object> object = new LinkedHashMap<>();
      IntStream.range(0, row.size()).forEach(i -> object.put(columns.get(i), row.get(i)));
      writer.print(separator + Printer.escaped(ValueText.json(object)));
    }
    writer.println("\n]");
  }
}
