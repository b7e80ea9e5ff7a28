package dev.playhead.cli;

import static java.util.Objects.requireNonNull;

import dev.playhead.advise.Advise;
import dev.playhead.api.InputException;
import dev.playhead.report.AdviceSentences;
import dev.playhead.report.ChangeSentences;
import dev.playhead.report.LayoutSentences;
import dev.playhead.report.TableCell;
import dev.playhead.report.TrafficSentences;
import dev.playhead.row.AdviceRow;
import dev.playhead.row.ChangeRow;
import dev.playhead.row.ConfigurationRow;
import dev.playhead.row.IdleTitleRow;
import dev.playhead.trace.Units;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** Prints what {@code advise} found. */
final class AdviceText {
  private static final int MOST_TITLES = 5;

  private AdviceText() {}

  /** All but the configurations. */
  static void print(Advise.Result result, Printer out) {
    boolean isQuestion = !result.headline().isEmpty();
    AdviceSentences.of(isQuestion ? result.headline() : result.rows(), result.findings())
        .forEach(out::line);
    printChanges(result, out);
    if (isQuestion) {
      out.line("");
      AdviceSentences.ofQuestion(result.rows(), result.headline()).forEach(out::line);
    }
    List<AdviceRow> standing = AdviceSentences.asTheyStand(result.rows());
    if (standing.stream().anyMatch(row -> row.sizeBytes() != null)) {
      out.table(
          "The best size"
              + LayoutSentences.ofEach(standing.get(0))
              + ", to 2%. 'stock' is a server as configured below. 'bound' knows the future.",
          List.of(
              "policy",
              "kind",
              "size",
              "saving",
              "miss ratio",
              "byte miss",
              "peak from origin",
              "95th percentile",
              "written",
              "cost a month",
              "origin requests"),
          standing.stream().map(AdviceText::cells).toList());
    }
    List<AdviceRow> layouts = LayoutSentences.compared(result.rows());
    if (!layouts.isEmpty()) {
      out.table(
          "Layouts for the same target. " + LayoutSentences.NOTE,
          LayoutSentences.HEADER,
          layouts.stream().map(LayoutSentences::cells).toList());
    }
  }

  private static void printChanges(Advise.Result result, Printer out) {
    List<ChangeRow> changes = result.changes();
    if (changes.size() < 2) {
      return;
    }
    out.line("");
    ChangeSentences sentences = new ChangeSentences(changes.get(0));
    sentences.introduction().forEach(out::line);
    for (ChangeRow change : changes.subList(1, changes.size())) {
      out.line(String.format(Locale.ROOT, "%2d. %s", change.rank(), sentences.name(change)));
      out.line("    Gain: " + sentences.gain(change));
      out.line("    Price: " + sentences.price(change));
      out.line(
          "    Settings: "
              + sentences.settings(change)
              + (change.settings() == null ? "" : " --change " + change.rank() + " prints them."));
    }
    List<IdleTitleRow> idle = result.idleTitles();
    if (!idle.isEmpty()) {
      out.table(
          "The largest idle titles. The table idle_titles has all "
              + Units.formatCount(idle.size())
              + ".",
          ChangeSentences.IDLE_HEADER,
          idle.stream()
              .limit(MOST_TITLES)
              .map(title -> TableCell.texts(ChangeSentences.cells(title, TrafficSentences::utc)))
              .toList());
    }
  }

  static void printPieces(List<ConfigurationRow> pieces, Printer out) {
    for (ConfigurationRow piece : pieces) {
      out.line("");
      out.line(piece.heading());
      piece.text().lines().forEach(out::line);
    }
  }

  static void printSettings(List<ChangeRow> changes, int rank, Printer out) {
    ChangeRow change =
        changes.stream()
            .filter(row -> row.rank() == rank && row.settings() != null)
            .findFirst()
            .orElseThrow(
                () ->
                    new InputException(
                        "The list has no change " + rank + " with settings to print."));
    out.line("");
    Objects.requireNonNullElse(change.notes(), "").lines().forEach(out::line);
    out.line("");
    requireNonNull(change.settings()).lines().forEach(out::line);
  }

  private static List<String> cells(AdviceRow row) {
    Long bytes = row.sizeBytes();
    String name = AdviceSentences.isServer(row) ? AdviceSentences.name(row) : row.policy();
    return bytes == null
        ? List.of(name, row.kind(), "-", "-", "-", "-", "-", "-", "-", "-", "-")
        : List.of(
            name,
            row.kind(),
            Units.formatBytes((double) bytes),
            Printer.orDash(row.saving(), Units::formatPercent),
            Printer.ratio(row.missRatio()),
            Printer.ratio(row.byteMissRatio()),
            Units.formatBandwidth(row.peakBandwidth()),
            Units.formatBandwidth(row.p95Bandwidth()),
            Units.formatBytes((double) requireNonNull(row.writtenBytes())),
            Printer.orDash(row.monthlyCost(), cost -> String.format(Locale.ROOT, "%,.2f", cost)),
            Units.formatCount(requireNonNull(row.originRequests())));
  }
}
