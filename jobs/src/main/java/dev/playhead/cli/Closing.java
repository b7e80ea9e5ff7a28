package dev.playhead.cli;

import static java.util.stream.Collectors.joining;

import dev.playhead.context.Context;
import dev.playhead.report.Report;
import dev.playhead.report.Summary;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.lang3.StringUtils;

/** How {@code run} ends: it writes the report, and on a terminal repeats its first screen. */
final class Closing {
  private Closing() {}

  static void print(Context context, String directory, Printer out) throws IOException {
    if (!out.isBrief()) {
      ReportCommand.write(context, directory, out);
      return;
    }
    context.progress().step("Writing the report");
    Report.Written report = new Report(context, directory).executeWithSummary();
    Summary summary = report.summary();
    int width =
        summary.figures().stream().mapToInt(figure -> figure.value().length()).max().orElse(0);
    out.line("");
    summary
        .figures()
        .forEach(
            figure ->
                out.line(StringUtils.leftPad(figure.value(), 2 + width) + "  " + figure.label()));
    out.line("");
    summary.sentences().forEach(sentence -> out.line(sentence.topic() + ": " + sentence.text()));
    out.line("");
    out.line("Report: " + report.path());
    List<String> next = new ArrayList<>(summary.nextCommand());
    if (!next.isEmpty()) {
      next.add(1, directory.startsWith("-") ? "./" + directory : directory);
      // The launcher tells how it was called.
      next.add(0, System.getProperty("playhead.command", "playhead"));
      out.line("Next:   " + next.stream().map(Closing::quoted).collect(joining(" ")));
    }
  }

  /** As one word of a shell's command. */
  private static String quoted(String word) {
    return word.matches("[\\w./:%@+,-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
