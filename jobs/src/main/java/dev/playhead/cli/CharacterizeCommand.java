package dev.playhead.cli;

import dev.playhead.characterize.Characterize;
import dev.playhead.context.Context;
import dev.playhead.report.FitText;
import dev.playhead.report.ObjectSection;
import dev.playhead.report.Report;
import dev.playhead.trace.Units;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "characterize",
    description = "Derive sessions, seeks, loops, popularity, fits, and the reuse of objects.")
final class CharacterizeCommand extends WorkspaceCommand {
  @Option(
      names = "--from",
      paramLabel = "TIME",
      description =
          "Only sessions that start then or later, such as 2024-03-01 or 2024-03-01T18:00+01:00.")
  @Setting("characterize.from")
  String from = "";

  @Option(
      names = "--until",
      paramLabel = "TIME",
      description = "Only sessions that start before then.")
  @Setting("characterize.until")
  String until = "";

  @Option(
      names = "--include",
      paramLabel = "FIELD=REGEX",
      description = "Only these: by course, video or server.")
  @Setting("characterize.include")
  List<String> include = new ArrayList<>();

  @Option(names = "--exclude", paramLabel = "FIELD=REGEX", description = "Leave these out.")
  @Setting("characterize.exclude")
  List<String> exclude = new ArrayList<>();

  @Override
  List<String> run(Context context, Printer out) throws IOException {
    Characterize.Result result = new Characterize(context, directory).execute();
    if (!(result.period() + result.filters()).isEmpty()) {
      out.line(
          "The statistics cover the "
              + Units.formatCount(result.sessions(), "session")
              + (result.period().isEmpty() ? "" : " with a start " + result.period())
              + (result.filters().isEmpty() ? "" : " under " + result.filters())
              + ".");
    }
    Summaries.audience(result, out);
    result.objects().forEach(row -> out.line(ObjectSection.sentence(row)));
    out.table(
        "Best fits",
        List.of("metric", "samples", "family", "KS", "parameters [95% interval]"),
        result.fits().stream()
            .filter(fit -> fit.best() || fit.parameters().isEmpty())
            .map(
                fit ->
                    List.of(
                        fit.metric(),
                        Units.formatCount(fit.samples()),
                        fit.family(),
                        Printer.ratio(fit.ks()),
                        fit.parameters().isEmpty() ? fit.note() : FitText.parameters(fit)))
            .toList());
    new Report(context, directory).refresh();
    return List.of();
  }
}
