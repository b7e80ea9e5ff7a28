package dev.playhead.ingest;

import static java.util.stream.Collectors.joining;

import dev.playhead.api.InputException;
import dev.playhead.trace.Input;
import dev.playhead.trace.Reject;
import dev.playhead.trace.Skip;
import dev.playhead.trace.Units;
import dev.playhead.workspace.LineCounts;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The account of an ingest: each file with its tally, and whether the whole is fit to keep. */
final class LineAccounts {
  private final List<? extends InputSource> sources;
  private final List<LineTally> tallies = new ArrayList<>();

  LineAccounts(
      List<? extends InputSource> sources, int firstInput, Collection<ParseTask.Report> reports) {
    this.sources = sources;
    for (InputSource source : sources) {
      LineTally tally = new LineTally(firstInput + tallies.size());
      tally.problem = source.problem();
      if (source.problem() != null) {
        tally.reject(new Reject(source.name(), 1, source.problem()));
      }
      tallies.add(tally);
    }
    reports.stream()
        .flatMap(report -> report.tallies().stream())
        .forEach(piece -> tallies.get(piece.input - firstInput).add(piece));
  }

  /** Duplicates show only after sorting, so they move from the events to the skipped lines here. */
  LineCounts counts(long duplicates) {
    LineCounts moved =
        new LineCounts(
            0,
            -duplicates,
            0,
            duplicates == 0 ? Map.of() : Map.of(Skip.DUPLICATE.label(), duplicates));
    return tallies.stream().map(LineTally::counts).reduce(moved, LineCounts::plus);
  }

  /** The rejects of files that no task read. */
  List<Reject> unreadFiles() {
    return IntStream.range(0, sources.size())
        .filter(i -> sources.get(i).format() == null)
        .boxed()
        .flatMap(i -> tallies.get(i).examples.stream())
        .toList();
  }

  List<Input> inputs() {
    return IntStream.range(0, sources.size())
        .mapToObj(
            i -> {
              InputSource source = sources.get(i);
              LineTally tally = tallies.get(i);
              return new Input(
                  tally.input,
                  source.name(),
                  Objects.requireNonNullElse(source.format(), "none"),
                  tally.counts().lines(),
                  tally.rejects,
                  tally.problem,
                  source.headDigest(),
                  tally.digest.whole(),
                  tally.digest.withoutLast(),
                  tally.digest.marks());
            })
        .toList();
  }

  List<String> problems() {
    return inputs().stream()
        .filter(input -> input.problem() != null)
        .map(input -> input.file() + ": " + input.problem())
        .toList();
  }

  List<String> examples() {
    return tallies.stream()
        .filter(tally -> tally.digest.lines() > 0)
        .flatMap(tally -> tally.examples.stream())
        .limit(LineTally.EXAMPLES)
        .map(LineAccounts::describe)
        .toList();
  }

  Stream<String> assumptions() {
    return tallies.stream().flatMap(tally -> tally.assumptions.stream());
  }

  StrayTimes strayTimes(EarlierIngests base) {
    return StrayTimes.among(
        tallies.stream().map(tally -> tally.months).toList(), base.totals(), base.lines().events());
  }

  List<LineTally> tallies() {
    return tallies;
  }

  /** The origins of the stored lines that these files complete. */
  Set<Long> completed() {
    return tallies.stream()
        .map(tally -> tally.completes)
        .filter(origin -> origin != 0)
        .collect(Collectors.toSet());
  }

  long clockJumps() {
    return tallies.stream().mapToLong(tally -> tally.clockJumps).sum();
  }

  /** Refuses an ingest that found nothing, or could not read too much of what it found. */
  void requireUsable(double maxRejects, boolean mayAddNothing) throws IOException {
    LineCounts counts = counts(0);
    long fresh = counts.lines() - counts.skipped().getOrDefault(Skip.INGESTED_BEFORE.label(), 0L);
    if (counts.events() == 0 && !mayAddNothing) {
      String skipped =
          counts.skipped().entrySet().stream()
              .map(entry -> entry.getValue() + " " + entry.getKey())
              .collect(joining(", "));
      throw new InputException(
          "No usable line in "
              + (sources.size() == 1 ? sources.get(0).name() : sources.size() + " files")
              + ": of "
              + Units.formatCount(counts.lines(), "line")
              + ", "
              + counts.rejects()
              + " could not be read"
              + (skipped.isEmpty() ? "" : " and the others were skipped (" + skipped + ")")
              + "."
              + showExamples()
              + (counts.skipped().containsKey(Skip.NOT_MEDIA.label())
                  ? "\nIf your segments have unusual names, describe them with --url-pattern."
                  : ""));
    }
    // All that a known file has gained may be the start of a line.
    long unfinished =
        tallies.stream()
            .filter(
                tally ->
                    tally.skipped.containsKey(Skip.INGESTED_BEFORE)
                        && tally.unfinished
                        && tally.rejects == 1
                        && tally.examples.get(0).line() == tally.digest.lines())
            .count();
    if (counts.rejects() - unfinished > maxRejects * fresh) {
      throw new InputException(
          Units.formatCount(counts.rejects())
              + " of "
              + Units.formatCount(fresh, "line")
              + " could not be read, more than "
              + Units.formatPercent(maxRejects)
              + ". Check the format with --preview, or raise --max-rejects."
              + showExamples());
    }
  }

  private String showExamples() throws IOException {
    StringBuilder text = new StringBuilder();
    int shown = 0;
    for (int i = 0; i < sources.size(); i++) {
      for (Reject reject : tallies.get(i).examples) {
        if (shown++ < LineTally.EXAMPLES) {
          String excerpt = sources.get(i).excerpt(reject.line());
          text.append("\n")
              .append(describe(reject))
              .append(excerpt.isEmpty() ? "" : "\n    " + excerpt);
        }
      }
    }
    return text.toString();
  }

  static String describe(Reject reject) {
    return reject.file() + ":" + reject.line() + ": " + reject.reason();
  }
}
