package dev.playhead.cli;

import static java.util.Objects.requireNonNull;

import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.generate.Generate;
import dev.playhead.generate.TwinSentences;
import dev.playhead.trace.Units;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "generate",
    description = "Generate a synthetic audience, from a workload file or like a real log.")
final class GenerateCommand extends JobCommand {
  @Option(
      names = "--workload",
      paramLabel = "FILE",
      description = "A workload file, or the name of one in conf/workloads, such as lecture.")
  @Nullable String workload;

  @Option(
      names = "--like",
      paramLabel = "DIR",
      description = "A workspace whose audience to imitate.")
  @Nullable String like;

  @Option(
      names = "--audience",
      paramLabel = "Nx",
      description = "That many times as many viewers (default: 1x).")
  String audience = "1x";

  @Option(
      names = {"-o", "--output"},
      paramLabel = "PATH",
      required = true,
      description =
          "A workspace; player events if it ends in .csv or .csv.gz; or a server's log, with the"
              + " truth beside it, if it ends in .log or .log.gz.")
  String output = "";

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The same seed gives the same audience (default: 1).")
  @Setting("seed")
  String seed = "";

  @Option(names = "--overwrite", description = "Replace the workspace or file.")
  boolean overwrite;

  @Override
  List<String> run(Context context, Printer out) throws IOException {
    if ((workload == null) == (like == null)) {
      throw new InputException("Give either --workload FILE or --like DIR.");
    }
    Generate job =
        (like != null
                ? Generate.like(context, like)
                : Generate.workload(context, requireNonNull(workload)))
            .audience(Generate.parseAudience(audience))
            .overwrite(overwrite);
    boolean accessLog = endsIn(".log");
    Generate.Result result =
        accessLog
            ? job.toAccessLog(output)
            : endsIn(".csv") ? job.toCsv(output) : job.toWorkspace(output);
    out.put("generated", result);
    out.put("output", output);
    out.line(
        "Wrote "
            + Units.formatCount(result.sessions(), "synthetic session")
            + " with "
            + Units.formatCount(result.events(), accessLog ? "request" : "event")
            + " to "
            + output
            + (accessLog ? ", and the truth to two CSV files beside it." : "."));
    if (!result.twinErrors().isEmpty()) {
      out.table(
          "Miss ratios of the original, and of its twin at 1x.",
          List.of("policy", "size", "original", "twin", "error"),
          result.twinErrors().stream()
              .map(
                  row ->
                      List.of(
                          row.policy(),
                          Units.formatBytes((double) row.sizeBytes()),
                          Printer.ratio(row.originalMissRatio()),
                          Printer.ratio(row.twinMissRatio()),
                          Printer.orDash(row.error(), error -> Units.signed(error, 4))))
              .toList());
    }
    TwinSentences.of(result.twinErrors()).ifPresent(out::line);
    return List.of();
  }

  private boolean endsIn(String extension) {
    return output.endsWith(extension) || output.endsWith(extension + ".gz");
  }
}
