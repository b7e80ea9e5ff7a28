package dev.playhead.workspace.findings;

import static java.util.Objects.requireNonNull;

import dev.playhead.media.audit.AuditSummary;
import dev.playhead.trace.Units;
import dev.playhead.workspace.findings.Finding.Kind;
import dev.playhead.workspace.findings.Finding.Severity;
import java.util.List;
import java.util.stream.Stream;

/** Says what the audit of the titles came to. */
final class ReadingFindings {
  private static final String REMEDY = " Give --url-pattern or --manifests";

  private final AuditSummary audit;

  private ReadingFindings(AuditSummary audit) {
    this.audit = audit;
  }

  /** The share that was checked comes first. */
  static List<Finding> of(AuditSummary audit) {
    ReadingFindings findings = new ReadingFindings(audit);
    return audit.requests() == 0
        ? List.of()
        : Stream.concat(Stream.of(findings.checked()), audit.items().stream().map(findings::of))
            .toList();
  }

  private Finding checked() {
    double share = (double) audit.checked() / audit.requests();
    return Finding.of(
            Kind.CHECKED_READINGS,
            Severity.DETAIL,
            Units.formatPercent(share)
                + " of the requests have a checked reading: what their URLs are taken to name"
                + " agrees with how all clients used them")
        .counting(audit.checked(), audit.requests())
        .measuring(share, Double.NaN);
  }

  private Finding of(AuditSummary.Item item) {
    String share =
        Units.formatPercent((double) item.requests() / audit.requests()) + " of the requests";
    String titles =
        Units.formatCount(item.titles(), "title")
            + " with "
            + share
            + " ("
            + item.example()
            + (item.titles() > 1 ? " and others)" : ")");
    Severity bySize =
        item.requests() >= Math.max(20, Findings.NOTABLE_SHARE * audit.requests())
            ? Severity.WARNING
            : Severity.NOTE;
    Finding finding =
        switch (item.outcome()) {
          case UNPLACED ->
              Finding.of(
                  Kind.FAILED_READING,
                  Severity.WARNING,
                  "The positions are null in "
                      + titles
                      + ": "
                      + evidence(item)
                      + ". Objects and misses hold either way."
                      + REMEDY
                      + ", which are obeyed");
          case CONTRADICTED ->
              Finding.of(
                  Kind.CONTRADICTED_READING,
                  Severity.WARNING,
                  "The log contradicts the given names of "
                      + titles
                      + ": "
                      + evidence(item)
                      + ". Their sessions and seeks are in doubt. Check --url-pattern or"
                      + " --manifests");
          case PIECES ->
              Finding.of(
                  Kind.UNREAD_PIECES,
                  bySize,
                  share
                      + " are each read as a whole video, but "
                      + ratio(item)
                      + " follow another small file within seconds, as segments do. Their titles"
                      + " and sessions are in doubt."
                      + REMEDY);
          case UNORDERED ->
              Finding.of(
                  Kind.UNREAD_PIECES,
                  bySize,
                  share
                      + " have names in which no order shows, so their positions are null, and"
                      + " their titles are not checked."
                      + REMEDY);
          case MAYBE_RENDITIONS ->
              Finding.of(
                  Kind.DOUBTFUL_RENDITIONS,
                  Severity.WARNING,
                  "The log does not settle whether "
                      + titles
                      + " are renditions or pieces of others. They count as titles of their own."
                      + REMEDY);
          case MAYBE_ADVERTISEMENTS ->
              Finding.of(
                  Kind.DOUBTFUL_ADVERTISEMENTS,
                  Severity.WARNING,
                  "Shown as advertisements are, but too seldom to be sure: "
                      + titles
                      + ". They count as videos with sessions. Name the advertisements with"
                      + " --advertisements");
          case JOINED ->
              Finding.of(
                  Kind.JOINED_TITLES,
                  Severity.NOTE,
                  Units.formatCount(item.against(), "name")
                      + " are read as "
                      + titles
                      + ", since viewers change among them while the position goes on"
                      + " (--manifests)");
          case ADVERTISEMENT ->
              Finding.of(
                  Kind.ADVERTISEMENTS,
                  Severity.NOTE,
                  "Taken for advertisements: "
                      + titles
                      + (item.against() == 0
                          ? ""
                          : ", stitched into others at " + ratio(item) + " showings")
                      + ". They load the cache, and have no sessions (--advertisements)");
          case LIVE -> Finding.of(Kind.LIVE_TITLES, Severity.DETAIL, "Found to be live: " + titles);
          case OWN_LENGTH ->
              Finding.of(
                  Kind.SEGMENT_LENGTHS,
                  Severity.DETAIL,
                  "Segments have a length of their own in "
                      + titles
                      + ", which the table corrections gives");
        };
    return (item.example().isEmpty() ? finding : finding.about(item.example()))
        .counting(item.requests(), audit.requests())
        .measuring(
            item.cases() == 0 ? Double.NaN : (double) item.against() / item.cases(), Double.NaN);
  }

  private static String evidence(AuditSummary.Item item) {
    return ratio(item)
        + switch (requireNonNull(item.claim())) {
          case POSITION -> " steps of their viewers do not go on to the next segment";
          case ONE_TITLE ->
              " viewings hop straight on to another title, so these may be pieces of one";
          case WHOLE_TITLE -> " visits fetch another title in step, so these may be pieces of one";
          case NO_OTHER_TITLE ->
              " viewers got another size than the one before for the same first segment, so a name"
                  + " may stand for several titles";
          case RENDITIONS -> " changes of rendition also change the position";
        };
  }

  private static String ratio(AuditSummary.Item item) {
    return Units.formatCount(item.against()) + " of " + Units.formatCount(item.cases());
  }
}
