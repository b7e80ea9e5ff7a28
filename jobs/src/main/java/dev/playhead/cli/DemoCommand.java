package dev.playhead.cli;

import dev.playhead.context.Context;
import dev.playhead.ingest.Demo;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "demo", description = "Run the main job on a small synthetic lecture log.")
final class DemoCommand extends JobCommand {

  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      description = "The workspace to write (default: playhead-demo).")
  String directory = "playhead-demo";

  @Option(names = "--overwrite", description = "Replace a workspace that is not an earlier demo.")
  boolean overwrite;

  @Mixin SimulateOptions simulate = new SimulateOptions();

  @Override
  List<String> run(Context context, Printer out) throws IOException {
    Demo demo = Demo.unpack(context, directory, overwrite);
    out.line("The demo's log is synthetic: a day of a lecture course.");
    return RunCommand.runAll(demo.context(), demo.ingest(), directory, out);
  }
}
