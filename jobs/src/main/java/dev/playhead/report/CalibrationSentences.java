package dev.playhead.report;

import dev.playhead.api.Internal;
import dev.playhead.row.CalibrationRow;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Period;
import dev.playhead.trace.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** What {@code calibrate} found, in plain sentences for the terminal and the report. */
@Internal
public final class CalibrationSentences {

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
            + model(best)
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
    sentences.addAll(ofChange(rows));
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
    } else if (best.isPoor()) {
      sentences.add(
          "That is a poor fit, so the size is in doubt. The log may be of several caches or of a"
              + " part of the traffic, or the cache may have another key (see --cache-key) or have"
              + " been restarted.");
    }
    return sentences;
  }

  /** The best fit before the latest change, and whether that change helped. */
  private static List<String> ofChange(List<CalibrationRow> rows) {
    CalibrationRow now = rows.get(0);
    Long changed = now.fromTimeMicros();
    CalibrationRow before =
        rows.stream()
            .filter(
                row ->
                    changed != null
                        && changed.equals(row.untilTimeMicros())
                        && row.server().equals(now.server()))
            .findFirst()
            .orElse(null);
    if (changed == null || before == null) {
      return List.of();
    }
    double gain = now.earlierMissRatio() - now.missRatio();
    return List.of(
        "The cache changed at about "
            + Micros.toInstant(changed)
            + ". Before that it behaved like "
            + model(before)
            + ", and missed "
            + Units.formatPercent(before.loggedMissRatio())
            + ".",
        (Math.abs(gain) < 0.005
                ? "The change made little difference"
                : gain > 0 ? "The change helped" : "The change did harm")
            + ": on the traffic since, the earlier settings would miss "
            + Units.formatPercent(now.earlierMissRatio())
            + " instead of "
            + Units.formatPercent(now.missRatio())
            + ".");
  }

  private static String model(CalibrationRow row) {
    return row.server()
        + " at "
        + size(row)
        + (row.settings().isEmpty() ? "" : " with " + row.settings());
  }

  /** The server's name, with the row's period if the cache changed. */
  public static String name(CalibrationRow row) {
    String period =
        new Period(
                Objects.requireNonNullElse(row.fromTimeMicros(), Long.MIN_VALUE),
                Objects.requireNonNullElse(row.untilTimeMicros(), Long.MAX_VALUE))
            .text();
    return period.isEmpty() ? row.server() : row.server() + " " + period;
  }

  public static String size(CalibrationRow row) {
    return Units.formatBytes((double) row.sizeBytes()) + (row.sizeAtLeast() ? " or more" : "");
  }
}
