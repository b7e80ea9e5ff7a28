package dev.playhead.report;

import dev.playhead.row.ClaimRow;
import dev.playhead.row.FigureRow;
import dev.playhead.table.ExperimentTables;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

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
              page.findings.add(title + ". " + ClaimSentences.score(claims));
              List<Block> blocks =
                  new ArrayList<>(
                      page.grid(
                          "Claims",
                          "A number holds within 2% of the published one, and partly within 10%. An"
                              + " ordering holds if all of its comparisons are shown beyond the"
                              + " seeds' noise, and partly if most are. It depends where readings"
                              + " of the paper disagree.",
                          List.of("verdict", "claim", "published", "measured"),
                          ClaimSentences.select(claims, true),
                          PaperSections::cells));
              blocks.addAll(
                  page.grid(
                      "Claims that a stand-in cannot test",
                      "The paper does not give its workload, and the size of these effects depends"
                          + " on it. They count neither way.",
                      List.of("on the stand-in", "claim", "published", "measured"),
                      ClaimSentences.select(claims, false),
                      PaperSections::cells));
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

  private static List<TableCell> cells(ClaimRow claim) {
    return Stream.of(
            ClaimSentences.verdict(claim), claim.claim(), claim.published(), claim.measured())
        .map(TableCell::of)
        .toList();
  }
}
