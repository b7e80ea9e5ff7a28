package dev.playhead.report;

import dev.playhead.api.Internal;
import dev.playhead.row.CalibrationRow;
import dev.playhead.trace.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** What {@code calibrate} found, in plain sentences for the terminal and the report. */
@Internal
public final class CalibrationSentences {
  private static final double POOR_AGREEMENT = 0.8;
  private static final double POOR_ERROR = 0.03;

  private CalibrationSentences() {}

  /** About the first row, which is the best. */
  public static List<String> of(List<CalibrationRow> rows) {
    if (rows.isEmpty()) {
      return List.of();
    }
    CalibrationRow best = rows.get(0);
    boolean gains = best.betterMissRatio() < best.missRatio() - 0.005;
    List<String> sentences = new ArrayList<>();
    sentences.add(
        best.system().substring(0, 1).toUpperCase(Locale.ROOT)
            + best.system().substring(1)
            + " behaves like "
            + best.server()
            + " at "
            + size(best)
            + (best.settings().isEmpty() ? "" : " with " + best.settings())
            + (gains
                ? ", and would miss "
                    + (best.sizeAtLeast() ? "at most " : "")
                    + Units.formatPercent(best.betterMissRatio())
                    + " instead of "
                    + Units.formatPercent(best.loggedMissRatio())
                    + " with "
                    + best.better()
                : "")
            + ".");
    sentences.add(
        "That model misses "
            + Units.formatPercent(best.missRatio())
            + " where the log has "
            + Units.formatPercent(best.loggedMissRatio())
            + ", and gets "
            + Units.formatPercent(best.agreement())
            + " of the repeated requests right.");
    if (best.sizeAtLeast()) {
      sentences.add(
          "The cache does not seem to run out of room, so the log shows only a least size.");
    }
    if (best.warmHits() > 0) {
      sentences.add(
          "First requests count as they were logged, since the cache was warm: "
              + Units.formatCount(best.warmHits())
              + " of them hit.");
    }
    if (best.loggedMissRatio() > 0.9) {
      sentences.add(
          "Hardly anything hits. Does the key hold a token (see --cache-key), or do requests have"
              + " cookies, or answers no lifetime?");
    } else if (best.agreement() < POOR_AGREEMENT
        || Math.abs(best.missRatio() - best.loggedMissRatio()) > POOR_ERROR) {
      sentences.add(
          "That is a poor fit, so the size is in doubt. The log may be of several caches or of a"
              + " part of the traffic, or the cache may have another key (see --cache-key) or have"
              + " been restarted.");
    }
    return sentences;
  }

  public static String size(CalibrationRow row) {
    return Units.formatBytes((double) row.sizeBytes()) + (row.sizeAtLeast() ? " or more" : "");
  }
}
