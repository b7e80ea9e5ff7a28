package dev.playhead.cli;

import dev.playhead.calibrate.Calibrate;
import dev.playhead.context.Context;
import dev.playhead.report.CalibrationSentences;
import dev.playhead.row.CalibrationRow;
import dev.playhead.trace.Units;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "calibrate",
    description = "Find the size and settings that explain the log's own hits and misses.")
final class CalibrateCommand extends WorkspaceCommand {
  @Option(
      names = "--servers",
      paramLabel = "SERVER,...",
      description =
          "Of nginx, varnish, trafficserver and squid (default: all). Settings that are given, as"
              + " in nginx:inactive=10m, are not searched.")
  @Setting("calibrate.servers")
  String servers = "";

  @Option(names = "--size", paramLabel = "SIZE", description = "The cache's size, if you know it.")
  @Setting("calibrate.size")
  String size = "";

  @Option(names = "--one-cache", description = "The servers that the log names share one cache.")
  @Setting("calibrate.one-cache")
  boolean oneCache;

  @Option(
      names = "--warmup",
      paramLabel = "DURATION",
      description = "Replay for this long before comparing.")
  @Setting("simulate.warmup")
  String warmup = "";

  @Mixin PeriodOptions period = new PeriodOptions();

  @Override
  List<String> run(Context context, Printer out) throws IOException {
    List<CalibrationRow> rows = new Calibrate(context, directory).execute();
    out.put("calibration", rows);
    CalibrationSentences.of(rows).forEach(out::line);
    out.table(
        "Each server's best fit. The counts are of repeated requests.",
        List.of(
            "server",
            "size",
            "settings",
            "miss ratio",
            "logged",
            "both hit",
            "both miss",
            "only the log misses",
            "only the model"),
        rows.stream()
            .map(
                row ->
                    List.of(
                        CalibrationSentences.name(row),
                        CalibrationSentences.size(row),
                        row.settings(),
                        Printer.ratio(row.missRatio()),
                        Printer.ratio(row.loggedMissRatio()),
                        Units.formatCount(row.bothHit()),
                        Units.formatCount(row.bothMiss()),
                        Units.formatCount(row.onlyLoggedMiss()),
                        Units.formatCount(row.onlyModelMiss())))
            .toList());
    ReportCommand.write(context, directory, out);
    return List.of();
  }
}
