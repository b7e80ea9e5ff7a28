package dev.playhead.cli;

import dev.playhead.context.Context;
import dev.playhead.report.Report;
import dev.playhead.traffic.ServerTraffic;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "traffic",
    description = "Show what the servers did: traffic, the logged misses, stalls and incidents.")
final class TrafficCommand extends WorkspaceCommand {
  @Mixin IncidentOptions incidents = new IncidentOptions();

  @Override
  List<String> run(Context context, Printer out) throws IOException {
    context.cluster().expectQueries();
    ServerTraffic.Result result = new ServerTraffic(context, directory).execute();
    incidents.note(result);
    Summaries.traffic(result, true, out);
    if (result.service().isEmpty()) {
      out.line("This is no server's log, so there is only the table concurrency.");
    }
    new Report(context, directory).refresh();
    return List.of();
  }

  @Override
  int statusOfSuccess() {
    return incidents.status();
  }
}
