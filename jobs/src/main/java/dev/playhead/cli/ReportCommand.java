package dev.playhead.cli;

import dev.playhead.context.Context;
import dev.playhead.report.Report;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;

@Command(name = "report", description = "Write DIR/report.html from the workspace's tables.")
final class ReportCommand extends WorkspaceCommand {
  @Override
  List<String> run(Context context, Printer out) throws IOException {
    write(context, directory, out);
    return List.of();
  }

  static void write(Context context, String directory, Printer out) throws IOException {
    String report = new Report(context, directory).execute();
    out.line("");
    out.line("Report: " + report);
  }
}
