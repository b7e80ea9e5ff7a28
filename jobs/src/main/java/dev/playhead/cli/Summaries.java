package dev.playhead.cli;

import static java.util.stream.Collectors.joining;

import dev.playhead.advise.Advise;
import dev.playhead.characterize.Characterize;
import dev.playhead.ingest.Ingest;
import dev.playhead.renew.Renew;
import dev.playhead.report.AdviceSentences;
import dev.playhead.report.CalibrationSentences;
import dev.playhead.report.TrafficSentences;
import dev.playhead.row.ResultRow;
import dev.playhead.trace.Units;
import dev.playhead.traffic.ServerTraffic;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** Prints the results of the jobs that several commands run. */
final class Summaries {
  private Summaries() {}

  static void ingest(Ingest job, Ingest.Result result, Printer out) throws IOException {
    out.put("ingest", result);
    String formats =
        result.formats().entrySet().stream()
            .map(format -> format.getValue() + " " + format.getKey())
            .collect(joining(", "));
    String reasons =
        result.skipped().entrySet().stream()
            .map(reason -> Units.formatCount(reason.getValue()) + " " + reason.getKey())
            .collect(joining(", ", " (", ")"));
    long skipped = result.lines() - result.events() - result.rejects();
    out.line(
        "Read "
            + Units.formatCount(result.lines(), "line")
            + " in "
            + Units.formatCount(
                result.formats().values().stream().mapToLong(Long::longValue).sum(), "file")
            + " ("
            + formats
            + "): "
            + Units.formatCount(result.events(), "event")
            + ", "
            + Units.formatCount(result.rejects())
            + " rejected, "
            + Units.formatCount(skipped)
            + " skipped"
            + (skipped == 0 ? "" : reasons)
            + ".");
    result.problems().forEach(problem -> out.line("  Not read in full: " + problem + "."));
    result.firstRejects().forEach(reject -> out.line("  Rejected " + reject + "."));
    (out.isBrief() ? job.notices() : result.layouts()).forEach(layout -> out.line("  " + layout));
    result.assumptions().forEach(assumption -> out.line("  Assumed: " + assumption + "."));
    out.line(
        "The workspace holds "
            + Units.formatCount(result.sessions(), "session")
            + " on "
            + Units.formatCount(result.videos(), "video")
            + ", with "
            + Units.formatCount(result.requests(), "block request")
            + ".");
  }

  /**
   * Unless the traffic {@code leads}, a brief output has only its warnings and its new incidents.
   */
  static void traffic(ServerTraffic.Result result, boolean leads, Printer out) {
    out.put("traffic", result);
    if (result.service().isEmpty()) {
      return;
    }
    Printer details = leads ? out : out.details();
    TrafficSentences.ofService(result.service().get(0)).forEach(details::line);
    TrafficSentences.ofCache(result.misses(), result.findings()).forEach(details::line);
    if (result.peak() != null) {
      details.line(TrafficSentences.ofPeak(result.peak(), TrafficSentences::utc));
    }
    if (!leads && out.isBrief()) {
      TrafficSentences.warnings(result.findings()).forEach(out::line);
    }
    TrafficSentences.ofIncidents(result.newIncidents(), TrafficSentences::utc).forEach(out::line);
    int known = result.incidents().size() - result.newIncidents().size();
    if (known > 0 || result.incidents().isEmpty()) {
      details.line(
          known == 0
              ? "No incident was found."
              : "The table incidents also has " + Units.formatCount(known) + " from before.");
    }
  }

  /** Returns the failures. */
  static List<String> renewed(Renew.Result result, Printer out) {
    out.put("renewed", result);
    if (!result.commands().isEmpty()) {
      out.line("");
      out.line("Renewed: " + result.commands().stream().distinct().collect(joining(", ")) + ".");
      CalibrationSentences.of(result.calibration()).forEach(out::line);
    }
    if (result.advice() != null) {
      Advise.Result advice = result.advice();
      AdviceSentences.of(advice.rows(), advice.headline(), advice.findings()).forEach(out::line);
    }
    return result.failures();
  }

  static void audience(Characterize.Result result, Printer out) {
    out.put("audience", result);
    out.line(
        "Viewers watched "
            + Units.formatDuration(result.watchedSeconds())
            + ", with "
            + Units.formatCount(result.seeks(), "seek")
            + " and "
            + Units.formatCount(result.loops(), "loop")
            + ".");
  }

  static void results(List<ResultRow> rows, Printer out) {
    out.put("results", rows);
    if (rows.isEmpty()) {
      return;
    }
    boolean equalBlocks =
        rows.stream().allMatch(row -> Math.abs(row.missRatio() - row.byteMissRatio()) < 1e-9);
    pivot(
        (equalBlocks ? "Request and byte miss ratio (they are equal)" : "Request miss ratio")
            + ", "
            + rows.get(0).system()
            + (Double.isNaN(rows.get(0).standardError())
                ? ""
                : ". The ± covers the truth at least nine times in ten"),
        rows,
        row ->
            Printer.ratio(row.missRatio())
                + (Double.isNaN(row.standardError())
                    ? ""
                    : " ±" + Printer.ratio(2 * row.standardError())),
        out);
    if (!equalBlocks) {
      pivot("Byte miss ratio", rows, row -> Printer.ratio(row.byteMissRatio()), out);
    }
  }

  private static void pivot(
      String title, List<ResultRow> rows, Function<ResultRow, String> cell, Printer out) {
    Map<String, Long> sizes = new LinkedHashMap<>();
    Map<String, Map<String, String>> policies = new LinkedHashMap<>();
    for (ResultRow row : rows) {
      sizes.put(row.size(), row.sizeBytes());
      policies
          .computeIfAbsent(row.label(), unused -> new HashMap<>())
          .put(row.size(), cell.apply(row));
    }
    List<List<String>> table = new ArrayList<>();
    table.add(
        Stream.concat(
                Stream.of(""),
                sizes.values().stream().map(bytes -> Units.formatBytes((double) bytes)))
            .toList());
    policies.forEach(
        (policy, cells) ->
            table.add(
                Stream.concat(
                        Stream.of(policy),
                        sizes.keySet().stream().map(size -> cells.getOrDefault(size, "-")))
                    .toList()));
    out.table(title, Stream.concat(Stream.of("policy"), sizes.keySet().stream()).toList(), table);
  }
}
