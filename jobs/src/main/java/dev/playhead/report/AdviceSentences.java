package dev.playhead.report;

import static java.util.Objects.requireNonNull;

import dev.playhead.api.Internal;
import dev.playhead.row.AdviceRow;
import dev.playhead.trace.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The advice in plain sentences, for the terminal and the report. */
@Internal
public final class AdviceSentences {
  private AdviceSentences() {}

  /** The rows come smallest cache first. */
  public static List<String> of(List<AdviceRow> rows) {
    AdviceRow lru =
        rows.stream().filter(row -> row.kind().equals("stock")).findFirst().orElse(null);
    if (lru == null) {
      return List.of();
    }
    String goal =
        lru.target()
            + (lru.audience() == 1
                ? ""
                : ", with "
                    + Units.plain(lru.audience())
                    + " times the audience (a synthetic twin)");
    if (lru.sizeBytes() == null) {
      return List.of(
          "No cache reaches "
              + goal
              + ": the compulsory misses alone, each block's first request, come to "
              + (lru.target().contains("bandwidth")
                  ? Units.formatBandwidth(lru.floor())
                  : Units.rounded(lru.floor()))
              + ". Only a longer log, a warm-up (--warmup) or loading ahead gets below that.");
    }
    List<String> sentences =
        new ArrayList<>(List.of("For " + goal + ", a stock LRU cache needs " + size(lru) + "."));
    better(rows, "general")
        .ifPresent(
            row ->
                sentences.add(
                    "A cache that can run "
                        + row.policy()
                        + " needs "
                        + size(row)
                        + ", "
                        + Units.formatPercent(row.saving())
                        + " less."));
    better(rows, "stream-aware")
        .ifPresent(
            row ->
                sentences.add(
                    "A stream-aware server with "
                        + row.policy()
                        + " needs "
                        + size(row)
                        + ", "
                        + Units.formatPercent(row.saving())
                        + " less than LRU."));
    return sentences;
  }

  private static Optional<AdviceRow> better(List<AdviceRow> rows, String kind) {
    return rows.stream().filter(row -> row.kind().equals(kind) && row.saving() > 0).findFirst();
  }

  private static String size(AdviceRow row) {
    return Units.formatBytes((double) requireNonNull(row.sizeBytes()));
  }
}
