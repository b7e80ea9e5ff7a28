package dev.playhead.advise;

import static java.util.Objects.requireNonNull;

import dev.playhead.advise.stock.Prescription;
import dev.playhead.row.ResultRow;
import dev.playhead.trace.Units;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What each advised setting gains over its default.
 *
 * @param with the result of all the advised settings
 * @param without by the name of a setting, the result when that alone is at its default
 */
record SettingGains(Goal goal, ResultRow with, Map<String, ResultRow> without) {
  static final double AS_GOOD = 1.001;

  private static final double NOTICEABLY_LESS = 0.995;
  private static final double NOTABLE = 1.01;

  /** The target's measure with that setting at its default; NaN if it is at its default anyway. */
  double measureWithout(String setting) {
    ResultRow result = without.get(setting);
    return result == null ? Double.NaN : goal.of(result);
  }

  /**
   * The setting whose default would cost most; null if none costs a hundredth. The key wins a tie.
   */
  @Nullable String largest() {
    return without.keySet().stream()
        .sorted()
        .filter(setting -> measureWithout(setting) > NOTABLE * goal.of(with))
        .max(
            Comparator.comparingDouble(this::measureWithout)
                .thenComparing(Prescription.KEY::equals))
        .orElse(null);
  }

  /** For the comments beside the settings. With {@code instantOrigin} no latency was simulated. */
  Map<String, String> sentences(String server, boolean instantOrigin) {
    Map<String, String> sentences = new HashMap<>();
    without.forEach(
        (setting, result) -> {
          List<String> changes = changes(setting, result);
          sentences.put(
              setting,
              !changes.isEmpty()
                  ? "with the default, " + String.join(", and ", changes) + "."
                  : instantOrigin && Set.of("lock", "collapse").contains(setting)
                      ? "concurrent misses share a fetch. --servers "
                          + server
                          + ":latency=200ms shows the gain."
                      : "the default does as well on this log.");
        });
    return sentences;
  }

  private List<String> changes(String setting, ResultRow plain) {
    Goal.Measure measure = goal.measure();
    List<String> changes = new ArrayList<>();
    if (goal.of(plain) > AS_GOOD * goal.of(with)
        || goal.of(plain) < NOTICEABLY_LESS * goal.of(with)) {
      addChange(
          changes, measure.words, measure.format(goal.of(with)), measure.format(goal.of(plain)));
    }
    if (measure == Goal.Measure.MISSES
        && Math.abs(
                (with.byteMissRatio() - with.missRatio())
                    - (plain.byteMissRatio() - plain.missRatio()))
            > 0.05) {
      addChange(
          changes,
          "byte miss ratio",
          Units.rounded(with.byteMissRatio()),
          Units.rounded(plain.byteMissRatio()));
    }
    if (setting.equals("min-uses")) {
      addChange(changes, "writes", written(with), written(plain));
    }
    return changes;
  }

  private static void addChange(List<String> changes, String what, String with, String without) {
    if (!with.equals(without)) {
      changes.add("the " + what + " would be " + without + " instead of " + with);
    }
  }

  private static String written(ResultRow result) {
    return Units.formatBytes((double) requireNonNull(result.writtenBytes()));
  }
}
