package dev.playhead.cli;

import static java.util.Objects.requireNonNull;

import dev.playhead.advise.Advise;
import dev.playhead.context.Context;
import dev.playhead.report.AdviceSentences;
import dev.playhead.row.AdviceRow;
import dev.playhead.trace.Units;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "advise",
    description = "Find the smallest cache that meets a target, for each policy.")
final class AdviseCommand extends WorkspaceCommand {
  @Option(
      names = "--target-miss",
      paramLabel = "RATIO",
      description = "The highest miss ratio to accept, such as 0.2.")
  @Setting("advise.target-miss")
  String miss = "";

  @Option(
      names = "--target-bandwidth",
      paramLabel = "RATE",
      description = "The highest peak of origin bandwidth, such as 400Mbit.")
  @Setting("advise.target-bandwidth")
  String bandwidth = "";

  @Option(
      names = "--policies",
      paramLabel = "POLICY,...",
      description = "The policies to size beside LRU.")
  @Setting("advise.policies")
  String policies = "";

  @Option(
      names = "--audience",
      paramLabel = "Nx",
      description = "Size for a synthetic twin with that many times the viewers.")
  @Setting("advise.audience")
  String audience = "";

  @Option(
      names = "--memory-price",
      paramLabel = "P",
      description = "The price of a GiB of cache for a month.")
  @Setting("advise.memory-price")
  String memoryPrice = "";

  @Option(
      names = "--traffic-price",
      paramLabel = "P",
      description = "The price of a GB from the origin.")
  @Setting("advise.traffic-price")
  String trafficPrice = "";

  @Mixin ScenarioOptions scenario = new ScenarioOptions();
  @Mixin PeriodOptions period = new PeriodOptions();

  @Override
  List<String> run(Context context, Printer out) throws IOException {
    Advise.Result result = new Advise(context, directory).execute();
    AdviceSentences.of(result.rows()).forEach(out::line);
    if (result.rows().stream().anyMatch(row -> row.sizeBytes() != null)) {
      out.table(
          "The smallest cache, to 2%. 'stock' runs on today's caches, 'bound' on none.",
          List.of(
              "policy",
              "kind",
              "size",
              "blocks",
              "saving",
              "miss ratio",
              "peak from origin",
              "cost a month"),
          result.rows().stream().map(AdviseCommand::cells).toList());
    }
    ReportCommand.write(context, directory, out);
    return result.failures();
  }

  private static List<String> cells(AdviceRow row) {
    Long bytes = row.sizeBytes();
    return bytes == null
        ? List.of(row.policy(), row.kind(), "-", "-", "-", "-", "-", "-")
        : List.of(
            row.policy(),
            row.kind(),
            Units.formatBytes((double) bytes),
            Units.formatCount(requireNonNull(row.sizeBlocks())),
            Printer.orDash(row.saving(), Units::formatPercent),
            Printer.ratio(row.missRatio()),
            Units.formatBandwidth(row.peakBandwidth()),
            Printer.orDash(row.monthlyCost(), cost -> String.format(Locale.ROOT, "%,.2f", cost)));
  }
}
