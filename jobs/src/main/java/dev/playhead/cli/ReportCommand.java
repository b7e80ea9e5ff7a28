package dev.playhead.cli;

import dev.playhead.context.Context;
import dev.playhead.report.Report;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "report", description = "Write DIR/report.html from the workspace's tables.")
final class ReportCommand extends WorkspaceCommand {
  @Option(
      names = "--timezone",
      paramLabel = "ZONE",
      description =
          "The time zone in which the report opens, such as Europe/Berlin. Later reports keep it.")
  @Setting("report.timezone")
  String zone = "";

  @Option(
      names = "--period",
      paramLabel = "DURATION",
      description =
          "Compare the log's latest period of this length with the one before, such as 28d.")
  @Setting("report.period")
  String period = "";

  @Override
  List<String> run(Context context, Printer out) throws IOException {
    write(context, directory, out);
    return List.of();
  }

  static void write(Context context, String directory, Printer out) throws IOException {
    String report = new Report(context, directory).execute();
    out.put("report", report);
    out.line("");
    out.line("Report: " + report);
  }
}
