package dev.playhead.cli;

import dev.playhead.characterize.Characterize;
import dev.playhead.context.Context;
import dev.playhead.ingest.Forget;
import dev.playhead.renew.Renew;
import dev.playhead.trace.Units;
import dev.playhead.traffic.ServerTraffic;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "forget",
    description = "Erase old lines, or a viewer's, from every table and cache.")
final class ForgetCommand extends WorkspaceCommand {
  @Option(
      names = "--before",
      paramLabel = "TIME",
      description = "The lines that were logged before then, such as 2024-03-01.")
  @Setting("forget.before")
  String before = "";

  @Option(
      names = "--keep",
      paramLabel = "DURATION",
      description = "All but this much at the log's end, such as 30d.")
  @Setting("forget.keep")
  String keep = "";

  @Option(
      names = "--viewer",
      paramLabel = "ID",
      description = "The lines of a user, an address or a session, as logged or as its hash.")
  List<String> viewers = new ArrayList<>();

  @Option(
      names = "--key-file",
      paramLabel = "FILE",
      description = "The key that viewer ids were hashed with.")
  @Setting("ingest.key-file")
  String keyFile = "";

  @Option(
      names = "--no-renew",
      description = "Leave the derived tables and the report out, as when 'run --append' follows.")
  boolean noRenew;

  @Override
  List<String> run(Context context, Printer out) throws IOException {
    Forget job = new Forget(context, directory);
    viewers.forEach(job::viewer);
    Renew renew = new Renew(context, directory);
    Renew.Derived had = renew.takeStock();
    Forget.Result result = job.execute();
    out.put("erased", result);
    if (result.events() + result.otherRequests() == 0) {
      out.line("No stored line fits, so nothing has changed.");
      if (!viewers.isEmpty()) {
        context
            .progress()
            .warn(
                "No line is that viewer's. Give a user's name or an address as the log has it, or a"
                    + " hash from the tables. Lines that an earlier release stored have no"
                    + " address.");
      }
      return List.of();
    }
    out.line(
        "Erased "
            + Units.formatCount(result.events(), "event")
            + " and "
            + Units.formatCount(result.otherRequests(), "other request")
            + ". The workspace holds "
            + Units.formatCount(result.sessions(), "session")
            + ", with "
            + Units.formatCount(result.requests(), "block request")
            + ".");
    if (noRenew) {
      return List.of();
    }
    if (had.traffic()) {
      var unused = new ServerTraffic(context, directory).execute();
    }
    if (had.statistics()) {
      var unused = new Characterize(context, directory).execute();
    }
    List<String> failures = Summaries.renewed(renew.execute(), out);
    if (had.report()) {
      ReportCommand.write(context, directory, out);
    }
    return failures;
  }
}
