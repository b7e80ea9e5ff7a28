package dev.playhead.cli;

import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.query.Export;
import dev.playhead.trace.Units;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "export",
    description =
        "Write a table as CSV for a spreadsheet, or the requests as a trace for libCacheSim.")
final class ExportCommand extends WorkspaceCommand {
  @Option(
      names = "--format",
      paramLabel = "F",
      description = "csv (the default) or oracle-general.")
  String format = "csv";

  @Option(names = "--table", paramLabel = "NAME", description = "The table, for csv.")
  @Nullable String table;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      required = true,
      description = "The file to write. A trace named *.zst is compressed.")
  String output = "";

  @Override
  List<String> run(Context context, Printer out) throws IOException {
    Export export = new Export(context, directory, output);
    if (format.equals("csv") && table != null) {
      wrote(export.csv(table), "row", out);
    } else if (format.equals("oracle-general") && table == null) {
      wrote(export.oracleGeneral(), "request", out);
    } else {
      throw new InputException(
          "Give either --table NAME for a CSV file, or --format oracle-general for a trace.");
    }
    return List.of();
  }

  private void wrote(long count, String noun, Printer out) {
    out.put("written", count);
    out.put("output", output);
    out.line("Wrote " + Units.formatCount(count, noun) + " to " + output + ".");
  }
}
