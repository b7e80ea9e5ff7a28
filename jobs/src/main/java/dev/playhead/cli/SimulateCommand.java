package dev.playhead.cli;

import dev.playhead.context.Context;
import dev.playhead.report.Report;
import dev.playhead.simulate.Simulate;
import dev.playhead.simulate.Tiers;
import dev.playhead.trace.Units;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "simulate",
    description = "Simulate each policy at each size, and add a row for each to the table results.")
final class SimulateCommand extends WorkspaceCommand {
  @Mixin SimulateOptions options = new SimulateOptions();
  @Mixin PeriodOptions period = new PeriodOptions();

  @Option(
      names = "--shared",
      paramLabel = "SIZE,...",
      description = "Put a shared cache of this size behind a cache at each server.")
  @Setting("simulate.shared")
  String sharedSizes = "";

  @Override
  List<String> run(Context context, Printer out) throws IOException {
    if (context.settings().has("simulate.shared")) {
      out.table(
          "Miss ratios of a cache at each server in front of a shared one",
          List.of(
              "policy",
              "edge",
              "shared",
              "at the edges",
              "at the shared",
              "of both",
              "from origin",
              "peak"),
          new Tiers(context, directory)
              .execute().stream()
                  .map(
                      row ->
                          List.of(
                              row.label(),
                              row.edgeSize(),
                              row.sharedSize(),
                              Printer.ratio(row.edgeMissRatio()),
                              Printer.ratio(row.sharedMissRatio()),
                              Printer.ratio(row.missRatio()),
                              Units.formatBytes((double) row.originBytes()),
                              Units.formatBandwidth(row.peakBandwidth())))
                  .toList());
      new Report(context, directory).refresh();
      return List.of();
    }
    Simulate.Result result = new Simulate(context, directory).execute();
    Summaries.results(result.rows(), out);
    new Report(context, directory).refresh();
    return result.failures();
  }
}
