package dev.playhead.report;

import static java.util.Objects.requireNonNull;

import dev.playhead.row.AdviceRow;
import dev.playhead.row.CalibrationRow;
import dev.playhead.row.CalibrationStepRow;
import dev.playhead.table.CacheTables;
import dev.playhead.trace.Units;
import dev.playhead.workspace.findings.Finding;
import dev.playhead.workspace.findings.Findings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * What {@code advise} and {@code calibrate} found: the stock servers first, then what a better
 * policy would add.
 */
final class SizingSection {
  private SizingSection() {}

  /** Returns whether the advice is so urgent that the report should open with it. */
  static boolean add(Page page) throws IOException {
    List<AdviceRow> rows = page.workspace.read(CacheTables.ADVICE);
    List<CalibrationRow> fits = page.workspace.read(CacheTables.CALIBRATION);
    boolean outdated =
        rows.stream().anyMatch(row -> AdviceSentences.isServer(row) && row.access() == null);
    if (outdated) {
      page.findings.add(
          "The settings that an earlier release printed for this advice can hand private files to"
              + " strangers, and are not shown. Run advise again, and replace any that you"
              + " pasted.");
    }
    List<AdviceRow> headline = page.workspace.read(CacheTables.HEADLINE_ADVICE);
    page.findings.addAll(
        AdviceSentences.of(
            headline.isEmpty() ? rows : headline,
            Findings.ofUrls(page.manifest).stream().map(Finding::row).toList()));
    List<Block> configurations = outdated ? List.of() : configurations(page);
    summarize(
        page,
        headline.isEmpty() ? rows : headline,
        outdated,
        headline.isEmpty() && !configurations.isEmpty());
    ChangeSection.add(page).ifPresent(page.findings::add);
    if (!headline.isEmpty()) {
      page.findings.addAll(AdviceSentences.ofQuestion(rows, headline));
    }
    CalibrationSentences.of(fits).stream().map(page::withLocalTimes).forEach(page.findings::add);
    List<Block> blocks = new ArrayList<>();
    if (headline.isEmpty()) {
      blocks.addAll(answer(page, rows, configurations));
    } else {
      AdviceRow asked = rows.get(0);
      String question =
          (asked.audience() == 1 ? "" : Units.plain(asked.audience()) + " times the audience on ")
              + Units.formatCount(LayoutSentences.edges(asked), "server");
      blocks.addAll(
          Page.choice(
              "For",
              List.of(
                  new Block.Alternative("the log as it is", answer(page, headline, List.of())),
                  new Block.Alternative(question, answer(page, rows, configurations)))));
    }
    blocks.addAll(calibration(page, fits));
    page.section("Sizing", blocks);
    return AdviceSentences.gainsMostByKey(headline.isEmpty() ? rows : headline).isPresent();
  }

  /** The first of the advice's sentences is the weightiest. */
  private static void summarize(
      Page page, List<AdviceRow> rows, boolean outdated, boolean hasSettings) {
    if (page.findings.isEmpty()) {
      return;
    }
    page.summary.offer(
        Summary.SentencePlace.CACHE,
        new Summary.Sentence(
            "Advice",
            page.findings.get(0),
            outdated,
            new Summary.Link(hasSettings ? "The settings" : "The sizes", "Sizing", hasSettings)));
    List<AdviceRow> met =
        AdviceSentences.asTheyStand(rows).stream().filter(row -> row.sizeBytes() != null).toList();
    met.stream()
        .filter(AdviceSentences::isServer)
        .findFirst()
        .or(() -> met.stream().filter(row -> row.policy().equals("lru")).findFirst())
        .ifPresent(
            row ->
                page.summary.offer(
                    Summary.FigurePlace.CACHE_SIZE,
                    Units.formatBytes((double) requireNonNull(row.sizeBytes())),
                    "advised size"
                        + LayoutSentences.ofEach(row)
                        + " for "
                        + AdviceSentences.name(row)));
  }

  private static List<Block> answer(Page page, List<AdviceRow> rows, List<Block> configurations) {
    List<AdviceRow> met =
        AdviceSentences.asTheyStand(rows).stream().filter(row -> row.sizeBytes() != null).toList();
    List<Block> blocks =
        new ArrayList<>(
            sizes(
                page,
                "Stock servers",
                configurations.isEmpty()
                    ? "Each with its advised settings."
                    : "Each with the configuration below.",
                met.stream().filter(AdviceSentences::isServer).toList()));
    blocks.addAll(LayoutSentences.table(page, rows));
    blocks.addAll(configurations);
    blocks.addAll(
        sizes(
            page,
            "What a better policy would add",
            "These have no overhead and no limits of time. A stream-aware server has to know its"
                + " viewers. The bound knows the future.",
            met.stream().filter(row -> !AdviceSentences.isServer(row)).toList()));
    return blocks;
  }

  private static List<Block> sizes(Page page, String title, String note, List<AdviceRow> rows) {
    return page.grid(
        title,
        note,
        List.of(
            "policy",
            "kind",
            "size" + (rows.isEmpty() ? "" : LayoutSentences.ofEach(rows.get(0))),
            "saving over LRU",
            "miss ratio",
            "byte miss ratio",
            "peak from origin",
            "95th percentile",
            "cost a month",
            "origin requests"),
        rows,
        row ->
            List.of(
                TableCell.of(
                    AdviceSentences.isServer(row) ? AdviceSentences.name(row) : row.policy()),
                TableCell.of(row.kind()),
                TableCell.bytes(row.sizeBytes()),
                TableCell.percent(row.saving()),
                TableCell.ratio(row.missRatio()),
                TableCell.ratio(row.byteMissRatio()),
                TableCell.bandwidth(row.peakBandwidth()),
                TableCell.bandwidth(row.p95Bandwidth()),
                TableCell.number(row.monthlyCost()),
                TableCell.count(row.originRequests())));
  }

  private static List<Block> configurations(Page page) throws IOException {
    return Page.choice(
        "Configuration",
        Page.by(
                page.workspace.read(CacheTables.CONFIGURATIONS),
                piece -> piece.server() + piece.policy())
            .values()
            .stream()
            .map(
                pieces ->
                    new Block.Alternative(
                        pieces.get(0).server(),
                        pieces.stream()
                            .<Block>map(
                                piece -> new Block.Code(piece.file(), piece.place(), piece.text()))
                            .toList()))
            .toList());
  }

  private static List<Block> calibration(Page page, List<CalibrationRow> fits) throws IOException {
    if (fits.isEmpty()) {
      return List.of();
    }
    CalibrationRow best = fits.get(0);
    List<CalibrationStepRow> steps =
        page.workspace.read(CacheTables.CALIBRATION_STEPS).stream()
            .filter(step -> isOfBestFit(step, fits))
            .toList();
    List<Block> blocks =
        new ArrayList<>(
            List.of(
                new Block.Chart(
                    "The model beside the log",
                    "First requests count as they were logged.",
                    Block.Axis.linear("time", "time"),
                    Block.Axis.linear("miss ratio", "ratio"),
                    List.of(
                        series("logged", "line", steps, CalibrationStepRow::loggedMisses),
                        series(
                            best.fromTimeMicros() != null
                                ? "the best fit of each period"
                                : best.server() + " at " + CalibrationSentences.size(best),
                            "dashed",
                            steps,
                            CalibrationStepRow::modelMisses)))));
    blocks.addAll(
        page.grid(
            "Each server's best fit",
            "Agreement is the share of the repeated requests that the model gets right.",
            List.of("server", "size", "settings", "miss ratio", "logged", "agreement"),
            fits,
            row ->
                List.of(
                    TableCell.of(page.withLocalTimes(CalibrationSentences.name(row))),
                    new TableCell(
                        CalibrationSentences.size(row), (double) row.sizeBytes(), "bytes"),
                    TableCell.of(row.settings()),
                    TableCell.percent(row.missRatio()),
                    TableCell.percent(row.loggedMissRatio()),
                    TableCell.percent(row.agreement()))));
    return blocks;
  }

  /** The best is the first row of the step's period. */
  private static boolean isOfBestFit(CalibrationStepRow step, List<CalibrationRow> fits) {
    return fits.stream()
        .filter(fit -> fit.fromTimeMicros() == null || fit.fromTimeMicros() <= step.timeMicros())
        .findFirst()
        .filter(fit -> fit.policy().equals(step.policy()))
        .isPresent();
  }

  private static Block.Series series(
      String name,
      String style,
      List<CalibrationStepRow> steps,
      ToDoubleFunction<CalibrationStepRow> misses) {
    return Block.Series.of(
        name,
        style,
        steps,
        step -> step.timeMicros() / 1000.0,
        step -> misses.applyAsDouble(step) / step.requests());
  }
}
