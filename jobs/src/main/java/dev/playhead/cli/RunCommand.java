package dev.playhead.cli;

import dev.playhead.characterize.Characterize;
import dev.playhead.context.Context;
import dev.playhead.context.Settings;
import dev.playhead.ingest.Ingest;
import dev.playhead.renew.Renew;
import dev.playhead.simulate.Simulate;
import dev.playhead.traffic.ServerTraffic;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "run",
    description =
        "Ingest logs, show what the servers and viewers did, simulate caches and write the report.")
final class RunCommand extends JobCommand {
  @Parameters(
      paramLabel = "LOG",
      arity = "1..*",
      description = "Files, folders, globs, archives or pipes. - is standard input.")
  List<String> logs = List.of();

  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      required = true,
      description = "The workspace to write.")
  String directory = "";

  @Mixin SimulateOptions simulate = new SimulateOptions();
  @Mixin IngestOptions ingest = new IngestOptions();

  @Mixin IncidentOptions incidents = new IncidentOptions();

  @Option(
      names = "--no-renew",
      description = "With --append, do not repeat the workspace's other commands, such as advise.")
  boolean noRenew;

  @Override
  Settings configure(Settings settings) {
    return ingest.configure(settings);
  }

  @Override
  List<String> run(Context context, Printer out) throws IOException {
    Renew renew = new Renew(context, directory).afterSimulating();
    boolean renews = ingest.append && !noRenew;
    if (renews) {
      var unused = renew.takeStock();
    }
    List<String> failures =
        new ArrayList<>(
            analyze(
                context, ingest.job(context, host, logs, directory), directory, incidents, out));
    if (renews) {
      failures.addAll(Summaries.renewed(renew.execute(), out));
    }
    Closing.print(context, directory, out);
    return failures;
  }

  @Override
  int statusOfSuccess() {
    return incidents.status();
  }

  /** Every step but the report. Returns the failures. */
  static List<String> analyze(
      Context context, Ingest ingest, String directory, IncidentOptions incidents, Printer out)
      throws IOException {
    Simulate simulate = new Simulate(context, directory);
    simulate.validate();
    context.cluster().expectQueries();
    Ingest.Result ingested =
        ingest
            .needingServers(context.settings().text("simulate.partition").equals("server"))
            .execute();
    try {
      if (ingested.requests() > 0) {
        simulate.requireFeasible();
      }
      ServerTraffic.Result traffic = new ServerTraffic(context, directory).execute();
      incidents.note(traffic);
      Summaries.traffic(traffic, false, out);
      if (!traffic.service().isEmpty()) {
        out.details().line("");
      }
    } finally {
      // What the servers did leads, but the account of lines is due whatever has failed.
      Summaries.ingest(ingest, ingested, out);
    }
    Summaries.audience(new Characterize(context, directory).execute(), out.details());
    Simulate.Result result =
        ingested.requests() == 0 ? new Simulate.Result(List.of(), List.of()) : simulate.execute();
    Summaries.results(result.rows(), out.details());
    return result.failures();
  }
}
