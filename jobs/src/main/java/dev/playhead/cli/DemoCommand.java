package dev.playhead.cli;

import dev.playhead.context.Context;
import dev.playhead.ingest.Demo;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "demo", description = "Run the main job on two small synthetic logs.")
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
    Demo events = Demo.ofEvents(context, directory, overwrite);
    out.line("The demo's logs are synthetic. First, a day of player events from a lecture course.");
    List<String> failures = new ArrayList<>(show(events, out));
    Demo segments = Demo.ofSegments(context, directory, overwrite);
    out.line("");
    out.line("Then nginx's log of adaptive players, from which titles and renditions are learned.");
    failures.addAll(show(segments, out.within("segments")));
    return failures;
  }

  private static List<String> show(Demo demo, Printer out) throws IOException {
    List<String> failures =
        RunCommand.analyze(
            demo.context(), demo.ingest(), demo.directory(), new IncidentOptions(), out);
    Closing.print(demo.context(), demo.directory(), out);
    return failures;
  }
}
