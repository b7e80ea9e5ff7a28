package dev.playhead.cli;

import dev.playhead.context.Context;
import dev.playhead.row.CapacityRow;
import dev.playhead.server.StreamCapacity;
import dev.playhead.trace.Units;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "capacity",
    description = "Find how many streams the origin can carry, by the BFP paper's model.")
final class CapacityCommand extends WorkspaceCommand {
  @Option(
      names = "--memory",
      paramLabel = "SIZE,...",
      description = "Bytes, or shares of all videos' size (default: 9%%).")
  @Setting("capacity.memory")
  String memory = "";

  @Option(
      names = "--disk-bandwidth",
      paramLabel = "RATE,...",
      description = "Per second (default: 30MB).")
  @Setting("capacity.disk-bandwidth")
  String disk = "";

  @Override
  List<String> run(Context context, Printer out) throws IOException {
    List<CapacityRow> rows = new StreamCapacity(context, directory).execute();
    out.put("capacity", rows);
    out.table(
        "Streams and staging memory with a full queue; waits under the log's own arrivals",
        List.of(
            "memory",
            "disk",
            "scheme",
            "peak",
            "mean",
            "staging",
            "double",
            "waited",
            "mean wait",
            "longest"),
        rows.stream()
            .map(
                row ->
                    List.of(
                        row.memory(),
                        row.diskBandwidth(),
                        row.scheme(),
                        Units.formatCount(row.peakStreams()),
                        Units.rounded(row.meanStreams()),
                        Units.formatBytes(row.singleStagingBytes()),
                        Units.formatBytes(row.doubleStagingBytes()),
                        Units.formatPercent(row.waitedShare()),
                        Units.formatDuration(row.meanWaitSeconds()),
                        Units.formatDuration(row.maxWaitSeconds())))
            .toList());
    out.table(
        "The mean cost of the log's seeks, as jumps and as scans at 10x",
        List.of(
            "memory",
            "scheme",
            "jump reads",
            "restart delay",
            "fast-forward reads",
            "reverse reads"),
        rows.stream()
            .map(
                row ->
                    List.of(
                        row.memory(),
                        row.scheme(),
                        Printer.orDash(row.seekBytes(), Units::formatBytes),
                        Printer.orDash(row.seekDelaySeconds(), Units::formatDuration),
                        Printer.orDash(row.forwardBytes(), Units::formatBytes),
                        Printer.orDash(row.reverseBytes(), Units::formatBytes)))
            .distinct()
            .toList());
    out.line("");
    out.line("The table 'layout' has each video's PCR and fragment sizes.");
    ReportCommand.write(context, directory, out);
    return List.of();
  }
}
