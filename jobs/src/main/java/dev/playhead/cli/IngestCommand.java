package dev.playhead.cli;

import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.context.Settings;
import dev.playhead.ingest.Ingest;
import dev.playhead.ingest.Preview;
import dev.playhead.trace.Units;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "ingest", description = "Read logs into a workspace of Parquet tables.")
final class IngestCommand extends JobCommand {
  @Parameters(
      paramLabel = "LOG",
      arity = "1..*",
      description = "Files, folders, globs, archives or pipes. - is standard input.")
  List<String> logs = List.of();

  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      description = "The workspace to write.")
  @Nullable String directory;

  @Option(
      names = "--preview",
      description = "Only show each file's format, first rows and assumptions.")
  boolean preview;

  @Mixin IngestOptions options = new IngestOptions();

  @Override
  Settings configure(Settings settings) {
    return options.configure(settings);
  }

  @Override
  List<String> run(Context context, Printer out) throws IOException {
    if (preview) {
      show(new Preview(context, logs).execute(), out);
    } else if (directory == null) {
      throw new InputException("Name the workspace with -o DIR, or add --preview.");
    } else {
      Ingest job = options.job(context, host, logs, directory);
      Summaries.ingest(job, job.execute(), out);
    }
    return List.of();
  }

  private static void show(Preview.Result result, Printer out) {
    out.put("preview", result);
    for (Preview.Sample sample : result.samples()) {
      out.line(sample.file() + ": " + sample.format());
      if (!sample.rows().isEmpty()) {
        out.table(Preview.Sample.COLUMNS, sample.rows());
      } else if (sample.rejects().isEmpty()) {
        out.line("  Its first lines hold no playback and no request for media.");
      }
      sample.rejects().forEach(reject -> out.line("  Rejected: " + reject + "."));
      sample.layouts().forEach(layout -> out.line("  " + layout));
      sample.assumptions().forEach(assumption -> out.line("  Assumed: " + assumption + "."));
    }
    if (result.files() > result.samples().size()) {
      out.line(
          "and " + Units.formatCount(result.files() - result.samples().size(), "more file") + ".");
    }
  }
}
