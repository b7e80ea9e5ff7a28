package dev.playhead.report;

import dev.playhead.media.audit.AuditSummary;
import dev.playhead.row.AudienceRow;
import dev.playhead.table.Tables;
import dev.playhead.table.ViewingTables;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Period;
import dev.playhead.trace.Units;
import dev.playhead.workspace.LineCounts;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.findings.Finding;
import dev.playhead.workspace.findings.Findings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** What was read, and how far to trust what follows from it. */
final class SourceFindings {
  /** A rarer flaw is listed, and changes no conclusion. */
  private static final double NOTABLE = 0.02;

  private static final int FEW_SESSIONS = 100;

  private SourceFindings() {}

  static void add(Page page) throws IOException {
    Totals totals = page.manifest.totals();
    LineCounts lines = page.manifest.lines();
    if (totals.requests() == 0 && lines.lines() == 0) {
      return;
    }
    Optional<AudienceRow> audience =
        page.workspace.read(ViewingTables.AUDIENCE).stream().findFirst();
    if (lines.lines() > 0) {
      page.tile(Units.formatCount(lines.lines()), "lines");
      page.tile(Page.percent((double) lines.rejects(), (double) lines.lines()), "unreadable");
    }
    page.tile(Page.span(Micros.toSeconds(totals.activeMicros())), "covered");
    AuditSummary audit = page.manifest.learnedUrls().audit();
    if (audit.requests() > 0) {
      page.tile(
          Page.percent((double) audit.checked(), (double) audit.requests()),
          "of requests have a checked title");
    }
    List<String> warnings = warnings(page, audience);
    String verdict =
        warnings.isEmpty()
            ? "No flaw that Playhead checks for touches more than "
                + Units.formatPercent(NOTABLE)
                + " of the data."
            : "Take care. " + warnings.get(0);
    page.findings.add(verdict);
    page.summary.offer(
        Summary.SentencePlace.TRUST,
        new Summary.Sentence(
            "Data",
            verdict
                + (warnings.size() < 2
                    ? ""
                    : " The report's findings have "
                        + Units.formatCount(warnings.size() - 1, "more warning")
                        + "."),
            !warnings.isEmpty(),
            warnings.size() < 2
                ? Summary.Link.to("What was checked", "Data quality")
                : Summary.Link.to("All warnings", "Findings")));
    audience.ifPresent(row -> period(page, row));
    page.findings.addAll(warnings.stream().skip(1).toList());
    page.keepInSight();
    page.findings.add(
        totals.sessions() == 0
            ? "This is a trace without viewers, so it tells of the cache and not of how people"
                + " watch."
            : totals.loggedRequests() == 0
                ? "Viewing is as the players logged it. Requests and bytes are derived from it, so"
                    + " cache sizes are estimates."
                : "Requests are as the server logged them. Viewing is inferred from those, so"
                    + " pauses and jumps within a player's buffer do not show.");
    page.manifest
        .assumptions()
        .forEach(
            assumption ->
                page.findings.add(
                    "Assumed: "
                        + (assumption.length() > 300 ? Page.name(assumption) : assumption + ".")));
  }

  /** The gravest first. */
  private static List<String> warnings(Page page, Optional<AudienceRow> audience)
      throws IOException {
    List<String> warnings = new ArrayList<>();
    Findings.ofUrls(page.manifest).stream()
        .filter(finding -> finding.severity() == Finding.Severity.WARNING)
        .forEach(finding -> warnings.add(finding.text() + "."));
    page.workspace.read(Tables.QUALITY).stream()
        .filter(check -> check.count() > NOTABLE * check.outOf())
        .sorted(
            Comparator.comparingDouble(
                check -> -(double) check.count() / Math.max(1, check.outOf())))
        .forEach(
            check ->
                warnings.add(
                    FitText.sentence(
                            check.issue()
                                + ": "
                                + Units.formatCount(check.count())
                                + " of "
                                + Units.formatCount(check.outOf()))
                        + " "
                        + check.meaning()));
    audience.ifPresent(
        row -> {
          if (row.sessions() > 0 && row.sessions() < FEW_SESSIONS) {
            warnings.add(
                "With only "
                    + Units.formatCount(row.sessions(), "session")
                    + ", chance has a large part in every figure.");
          }
          if (row.cutSessions() > 0.1 * row.sessions()) {
            warnings.add(
                "The log is short: its end cuts off "
                    + Page.percent((double) row.cutSessions(), (double) row.sessions())
                    + " of the sessions. Lengths and completion allow for that, and totals do"
                    + " not.");
          }
        });
    return warnings;
  }

  private static void period(Page page, AudienceRow audience) {
    Period period =
        new Period(
            Objects.requireNonNullElse(audience.fromTimeMicros(), Long.MIN_VALUE),
            Objects.requireNonNullElse(audience.untilTimeMicros(), Long.MAX_VALUE));
    if (!period.isAlways()) {
      page.findings.add(
          "The statistics of viewing cover the "
              + Units.formatCount(audience.sessions(), "session")
              + " with a start "
              + page.withLocalTimes(period.text())
              + ". Simulations have a period of their own.");
    }
    if (audience.gaps() > 0) {
      page.findings.add(
          "The log has "
              + Units.formatCount(audience.gaps(), "gap")
              + ", of "
              + Page.span(
                  Micros.toSeconds(audience.lastTimeMicros() - audience.firstTimeMicros())
                      - audience.coveredSeconds())
              + " in all, which the rates leave out.");
    }
  }
}
