package dev.playhead.report;

import dev.playhead.table.Tables;
import dev.playhead.trace.Quality;
import dev.playhead.trace.Units;
import dev.playhead.workspace.LineCounts;
import dev.playhead.workspace.findings.Finding;
import dev.playhead.workspace.findings.Findings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The logs' flaws, where their lines went, and what was assumed. */
final class QualitySection {
  private QualitySection() {}

  static void add(Page page) throws IOException {
    List<Quality> checks = page.workspace.read(Tables.QUALITY);
    List<String> flaws =
        checks.stream()
            .filter(check -> check.count() > 0)
            .map(check -> check.issue() + " (" + Units.formatCount(check.count()) + ")")
            .toList();
    if (!flaws.isEmpty()) {
      page.findings.add("Flaws in the logs: " + String.join(", ", flaws) + ".");
    }
    LineCounts lines = page.manifest.lines();
    List<Map.Entry<String, Long>> outcomes =
        new ArrayList<>(
            lines.lines() == 0
                ? List.of()
                : List.of(
                    Map.entry("events", lines.events()), Map.entry("rejected", lines.rejects())));
    new TreeMap<>(lines.skipped())
        .forEach((reason, count) -> outcomes.add(Map.entry("skipped: " + reason, count)));
    List<Block> blocks =
        new ArrayList<>(
            page.grid(
                "Flaws",
                "",
                List.of("flaw", "count", "out of", "meaning"),
                checks,
                check ->
                    List.of(
                        TableCell.of(check.issue()),
                        TableCell.count(check.count()),
                        TableCell.count(check.outOf()),
                        TableCell.of(check.meaning()))));
    blocks.addAll(
        page.grid(
            "Where the lines went",
            Units.formatCount(lines.lines(), "line") + " in all.",
            List.of("outcome", "lines"),
            outcomes,
            outcome ->
                List.of(TableCell.of(outcome.getKey()), TableCell.count(outcome.getValue()))));
    blocks.addAll(
        page.grid(
            "Assumptions",
            "The flag in brackets replaces each.",
            List.of("assumed"),
            page.manifest.assumptions(),
            assumption ->
                List.of(
                    TableCell.of(assumption.length() > 300 ? Page.name(assumption) : assumption))));
    List<Finding> urls = Findings.ofUrls(page.manifest);
    urls.stream()
        .filter(finding -> finding.severity() == Finding.Severity.NOTE)
        .forEach(finding -> page.findings.add(finding.text() + "."));
    blocks.addAll(
        page.grid(
            "What the URLs name",
            "Correct a pattern and give it to ingest, if it is wrong.",
            List.of("learned"),
            urls,
            finding -> List.of(TableCell.of(finding.text()))));
    page.section("Data quality", blocks);
  }
}
