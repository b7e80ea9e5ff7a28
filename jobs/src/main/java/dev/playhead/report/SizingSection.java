package dev.playhead.report;

import static java.util.Objects.requireNonNull;

import dev.playhead.row.AdviceRow;
import dev.playhead.table.CacheTables;
import dev.playhead.trace.Units;
import java.io.IOException;
import java.util.List;

/** The smallest caches that {@code advise} found. */
final class SizingSection {
  private SizingSection() {}

  static void add(Page page) throws IOException {
    List<AdviceRow> rows = page.workspace.read(CacheTables.ADVICE);
    page.findings.addAll(AdviceSentences.of(rows));
    page.section(
        "Sizing",
        page.grid(
            "The smallest cache that meets the target",
            "A stock cache runs LRU today. A stream-aware server has to know its viewers. The bound"
                + " knows the future.",
            List.of(
                "policy",
                "kind",
                "size",
                "saving over LRU",
                "miss ratio",
                "peak from origin",
                "cost a month"),
            rows.stream().filter(row -> row.sizeBytes() != null).toList(),
            row ->
                List.of(
                    row.policy(),
                    row.kind(),
                    Units.formatBytes((double) requireNonNull(row.sizeBytes())),
                    Page.orDash(row.saving(), Units::formatPercent),
                    Page.ratio(row.missRatio()),
                    Units.formatBandwidth(row.peakBandwidth()),
                    Page.orDash(row.monthlyCost(), Units::rounded))));
  }
}
