package dev.playhead.cli;

import dev.playhead.characterize.Characterize;
import dev.playhead.context.Context;
import dev.playhead.context.Settings;
import dev.playhead.ingest.Ingest;
import dev.playhead.simulate.Simulate;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "run",
    description = "Ingest logs, characterize them, simulate caches and write the report.")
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

  @Override
  Settings configure(Settings settings) {
    return ingest.configure(settings);
  }

  @Override
  List<String> run(Context context, Printer out) throws IOException {
    return runAll(context, ingest.job(context, logs, directory), directory, out);
  }

  static List<String> runAll(Context context, Ingest ingest, String directory, Printer out)
      throws IOException {
    Simulate simulate = new Simulate(context, directory);
    simulate.validate();
    context.cluster().expectQueries();
    Ingest.Result ingested = ingest.execute();
    Summaries.ingest(ingested, out);
    Summaries.audience(new Characterize(context, directory).execute(), out);
    Simulate.Result result =
        ingested.requests() == 0 ? new Simulate.Result(List.of(), List.of()) : simulate.execute();
    Summaries.results(result.rows(), out);
    ReportCommand.write(context, directory, out);
    return result.failures();
  }
}
