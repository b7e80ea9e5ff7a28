package dev.playhead.cli;

import dev.playhead.context.Context;
import dev.playhead.report.ClaimSentences;
import dev.playhead.reproduce.Reproduce;
import dev.playhead.row.ClaimRow;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "reproduce", description = "Rerun the papers' experiments, and judge their claims.")
final class ReproduceCommand extends JobCommand {
  @Parameters(
      paramLabel = "PAPER",
      arity = "0..*",
      description = "abm, pic, lef, bfp or prefetch (default: all).")
  List<String> papers = List.of();

  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      required = true,
      description = "The workspace to write, or to add to.")
  String directory = "";

  @Option(
      names = "--seeds",
      paramLabel = "N",
      description = "How many seeds each experiment runs with (default: 3).")
  @Setting("reproduce.seeds")
  String seeds = "";

  @Option(names = "--seed", paramLabel = "N", description = "The first of them (default: 1).")
  @Setting("seed")
  String seed = "";

  @Override
  List<String> run(Context context, Printer out) throws IOException {
    Reproduce job = new Reproduce(context, directory);
    List<ClaimRow> claims =
        (papers.isEmpty() ? job : job.papers(papers.toArray(String[]::new))).execute();
    out.put("claims", claims);
    ClaimSentences.select(claims, true).forEach(claim -> print(claim, out));
    List<ClaimRow> apart = ClaimSentences.select(claims, false);
    if (!apart.isEmpty()) {
      out.line("");
      out.line("Untestable, as the papers do not give their workloads. On our stand-ins:");
      apart.forEach(claim -> print(claim, out));
    }
    out.line("");
    out.line(ClaimSentences.score(claims));
    ReportCommand.write(context, directory, out);
    return List.of();
  }

  private static void print(ClaimRow claim, Printer out) {
    out.line(
        String.format(
            Locale.ROOT,
            "%-8s %-7s %s",
            claim.paper(),
            ClaimSentences.verdict(claim),
            claim.claim()));
    out.line(
        " ".repeat(17) + "published: " + claim.published() + "; measured: " + claim.measured());
  }
}
