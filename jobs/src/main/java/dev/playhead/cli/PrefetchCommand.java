package dev.playhead.cli;

import dev.playhead.context.Context;
import dev.playhead.server.Prefetch;
import dev.playhead.trace.Units;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "prefetch",
    description = "Compare no prefetching, read-ahead and disclosed plans on the log's plays.")
final class PrefetchCommand extends WorkspaceCommand {
  @Option(
      names = "--latency",
      paramLabel = "TIME,...",
      description = "The disk's latencies (default: 5ms,20ms,100ms).")
  @Setting("prefetch.latency")
  String latency = "";

  @Option(
      names = "--rho",
      paramLabel = "N,...",
      description = "How many latencies ahead plans load (default: 1,1.5,2).")
  @Setting("prefetch.rho")
  String rho = "";

  @Option(
      names = "--jitter",
      paramLabel = "SHARE",
      description = "How far latency varies either way (default: 50%%).")
  @Setting("prefetch.jitter")
  String jitter = "";

  @Option(
      names = "--disk-bandwidth",
      paramLabel = "RATE",
      description = "Per second (default: 100MB).")
  @Setting("prefetch.disk-bandwidth")
  String disk = "";

  @Option(
      names = "--memory",
      paramLabel = "BYTES",
      description = "What all plans may hold together (default: 256MiB).")
  @Setting("prefetch.memory")
  String memory = "";

  @Override
  List<String> run(Context context, Printer out) throws IOException {
    Prefetch.Result result = new Prefetch(context, directory).execute();
    out.put("prefetch", result);
    out.line(
        "Replayed "
            + Units.formatCount(result.rows().get(0).frames(), "synthetic frame")
            + (result.complete()
                ? "."
                : ", the start of the log. prefetch.max-watched sets how much."));
    out.table(
        List.of(
            "latency",
            "strategy",
            "ρ",
            "late frames",
            "stalled",
            "start delay",
            "wasted reads",
            "buffer",
            "refused plans"),
        result.rows().stream()
            .map(
                row ->
                    List.of(
                        Units.formatDuration(row.latencySeconds()),
                        row.strategy(),
                        Printer.orDash(row.rho(), Units::plain),
                        Units.formatCount(row.lateFrames()),
                        Units.formatDuration(row.stallSeconds()),
                        Units.formatDuration(row.startDelaySeconds()),
                        Units.formatBytes((double) row.wastedBytes()),
                        Units.formatBytes((double) row.bufferBytes()),
                        row.plans() == 0 ? "-" : Units.formatCount(row.refusedPlans())))
            .toList());
    ReportCommand.write(context, directory, out);
    return List.of();
  }
}
