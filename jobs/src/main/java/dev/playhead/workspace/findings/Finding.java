package dev.playhead.workspace.findings;

import dev.playhead.row.FindingRow;
import java.util.EnumSet;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A row of {@code findings}, with its kind and severity as values. Nothing may read its text. */
public record Finding(
    Kind kind,
    Severity severity,
    @Nullable String subject,
    String text,
    @Nullable Long count,
    @Nullable Long outOf,
    double value,
    double baseline) {

  /** What it is about, with the flag or setting that settles it. */
  public enum Kind {
    CHECKED_READINGS(null),
    FAILED_READING("--url-pattern"),
    CONTRADICTED_READING("--url-pattern"),
    UNREAD_PIECES("--url-pattern"),
    DOUBTFUL_RENDITIONS("--manifests"),
    DOUBTFUL_ADVERTISEMENTS("--advertisements"),
    JOINED_TITLES("--manifests"),
    ADVERTISEMENTS("--advertisements"),
    LIVE_TITLES(null),
    SEGMENT_LENGTHS("--segment-seconds"),
    MANIFESTS(null),
    LAYOUT("--url-pattern"),
    NO_LAYOUT("--url-pattern"),
    NO_RANGE("$http_range"),
    HIDDEN_QUERIES("strip_query_terms off"),
    TOKENS("--cache-key"),
    PROVED_TOKEN(null),
    UNPROVED_TOKEN(null),
    ALIAS(null),
    SEPARATE_HOST(null),
    REVOKED_PROOF("--overwrite"),
    REVISED_KEY("--overwrite"),
    ROWS_WITHOUT_KEYS("--overwrite"),
    SKIPPED_BYTES("--url-pattern"),
    ROBOTS("--robots"),
    SHARED_NAMES(null),
    DOUBTFUL_NAMES("--url-pattern"),
    EARLIER_RELEASE("--overwrite"),
    TOKEN_IN_KEY("the cache's key"),
    COPY_PER_BROWSER("Vary"),
    NOTHING_STORED("Cache-Control"),
    RETENTION(null),
    PLAYLIST_LIFETIME("Cache-Control"),
    DOWNLOADERS(null),
    ASSUMPTION(null);

    private final @Nullable String remedy;

    Kind(@Nullable String remedy) {
      this.remedy = remedy;
    }

    /** Whether the row is about the servers' traffic, and not from an ingest. */
    public static boolean isOfTraffic(FindingRow row) {
      return EnumSet.range(TOKEN_IN_KEY, DOWNLOADERS).stream().anyMatch(kind -> kind.isOf(row));
    }

    public boolean isOf(FindingRow row) {
      return row.kind().equals(label(this));
    }
  }

  /** How much it matters. */
  public enum Severity {
    /** A result may be wrong. */
    WARNING,
    NOTE,
    /** For looking up. */
    DETAIL
  }

  public static Finding of(Kind kind, Severity severity, String text) {
    return new Finding(kind, severity, null, text, null, null, Double.NaN, Double.NaN);
  }

  public Finding about(String what) {
    return new Finding(kind, severity, what, text, count, outOf, value, baseline);
  }

  public Finding counting(long found, @Nullable Long all) {
    return new Finding(kind, severity, subject, text, found, all, value, baseline);
  }

  public Finding measuring(double ratio, double against) {
    return new Finding(kind, severity, subject, text, count, outOf, ratio, against);
  }

  public FindingRow row() {
    return new FindingRow(
        label(kind), label(severity), subject, text, count, outOf, value, baseline, kind.remedy);
  }

  private static String label(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
