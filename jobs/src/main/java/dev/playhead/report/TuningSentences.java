package dev.playhead.report;

import dev.playhead.api.Internal;
import dev.playhead.row.GainRow;
import dev.playhead.row.ValidationRow;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Units;
import java.util.List;
import java.util.Locale;

/** What a search found, in the same words for the terminal and the report. */
@Internal
public final class TuningSentences {
  private TuningSentences() {}

  public static String of(GainRow row) {
    String interval =
        " (95% interval " + percent(row.gainLow()) + " to " + percent(row.gainHigh()) + ")";
    String held = "On periods that had no part in the choice, tuning ";
    String finding =
        switch (row.finding()) {
          case GAIN ->
              row.policy()
                  + " does best with "
                  + row.best()
                  + ". "
                  + held
                  + "gains "
                  + percent(row.gain())
                  + " over the default"
                  + interval
                  + ".";
          case NOISE ->
              "the gain of tuning "
                  + row.policy()
                  + " is noise. "
                  + held
                  + "gains "
                  + percent(row.gain())
                  + interval
                  + ". Keep the default.";
          case LOSS ->
              "tuning "
                  + row.policy()
                  + " does harm. "
                  + held
                  + "gains "
                  + percent(row.gain())
                  + interval
                  + ". Keep the default.";
          case SAME ->
              "tuning "
                  + row.policy()
                  + " gains nothing: what it chooses scores exactly as the default does. Keep the"
                  + " default.";
          case UNKNOWN ->
              row.policy()
                  + " does best with "
                  + row.best()
                  + ", but the log is too short to tell a gain from noise.";
        };
    return "At a size of "
        + row.size()
        + ", "
        + finding
        + (row.noEffect().isEmpty()
            ? ""
            : " Over the values tried, "
                + row.noEffect().replace(",", " and ")
                + (row.noEffect().contains(",") ? " have" : " has")
                + " no effect on this log.")
        + (row.lruScore() < row.score()
            ? " Plain LRU has a lower " + label(row.objective()) + " than any setting."
            : "");
  }

  public static String label(String objective) {
    return objective.replace('-', ' ');
  }

  public static String score(String objective, double value) {
    return !Double.isFinite(value)
        ? "-"
        : isBandwidth(objective)
            ? Units.formatBandwidth(value)
            : String.format(Locale.ROOT, "%.4f", value);
  }

  public static String percent(double share) {
    return Double.isFinite(share) ? Units.signed(100 * share, 2) + "%" : "-";
  }

  /** The cells of a period, under {@link #periodHeader}. */
  public static List<String> cells(ValidationRow row) {
    return List.of(
        row.size(),
        Micros.toInstant(row.startTimeMicros()).toString(),
        row.chosen(),
        score(row.objective(), row.score()),
        score(row.objective(), row.bestScore()),
        score(row.objective(), row.defaultScore()));
  }

  public static List<String> periodHeader(String objective) {
    return List.of("size", "period from", "chosen", label(objective), "best there", "default");
  }

  static boolean isBandwidth(String objective) {
    return objective.equals("peak-bandwidth");
  }
}
