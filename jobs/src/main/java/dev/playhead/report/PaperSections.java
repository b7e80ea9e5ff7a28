package dev.playhead.report;

import dev.playhead.row.ClaimRow;
import dev.playhead.row.FigureRow;
import dev.playhead.table.ExperimentTables;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToLongFunction;

/** Each paper's claims and figures. */
final class PaperSections {
  private PaperSections() {}

  static void add(Page page) throws IOException {
    Map<String, List<FigureRow>> figures =
        Page.by(page.workspace.read(ExperimentTables.FIGURES), FigureRow::paper);
    Page.by(page.workspace.read(ExperimentTables.CLAIMS), ClaimRow::paper)
        .forEach(
            (paper, claims) -> {
              String title =
                  paper.equals("prefetch")
                      ? "Flexible prefetching"
                      : paper.toUpperCase(Locale.ROOT);
              ToLongFunction<ClaimRow.Verdict> count =
                  verdict -> claims.stream().filter(claim -> claim.verdict() == verdict).count();
              page.findings.add(
                  title
                      + ": of "
                      + claims.size()
                      + " claims, "
                      + count.applyAsLong(ClaimRow.Verdict.HOLDS)
                      + " hold, "
                      + count.applyAsLong(ClaimRow.Verdict.PARTLY)
                      + " hold in part and "
                      + count.applyAsLong(ClaimRow.Verdict.FAILS)
                      + " fail.");
              List<Block> blocks =
                  new ArrayList<>(
                      page.grid(
                          "Claims",
                          "Each verdict is computed from the measurements.",
                          List.of("verdict", "claim", "published", "measured"),
                          claims,
                          claim ->
                              List.of(
                                  claim.verdict().name().toLowerCase(Locale.ROOT),
                                  claim.claim(),
                                  claim.published(),
                                  claim.measured())));
              Page.by(figures.getOrDefault(paper, List.of()), FigureRow::figure)
                  .forEach(
                      (figure, points) ->
                          blocks.add(
                              new Block.Chart(
                                  figure,
                                  "Means over seeds.",
                                  Block.Axis.linear(points.get(0).xLabel(), "number"),
                                  Block.Axis.linear(points.get(0).yLabel(), "number"),
                                  Page.by(points, FigureRow::series).entrySet().stream()
                                      .map(
                                          series ->
                                              Block.Series.of(
                                                  series.getKey(),
                                                  series.getValue().size() > 20 ? "line" : "points",
                                                  series.getValue(),
                                                  FigureRow::x,
                                                  FigureRow::y))
                                      .toList())));
              page.section(title, blocks);
            });
  }
}
