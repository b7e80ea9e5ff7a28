package dev.playhead.report;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.playhead.api.Internal;
import dev.playhead.row.FitRow;
import dev.playhead.trace.Units;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** A fit in words, for the terminal and the report. */
@Internal
public final class FitText {
  private FitText() {}

  /** Each with its 95% interval, as in {@code mean=600 [583, 618]}. */
  public static String parameters(FitRow fit) {
    Map<String, Double> low = Objects.requireNonNullElse(fit.low(), Map.of());
    Map<String, Double> high = Objects.requireNonNullElse(fit.high(), Map.of());
    return new TreeMap<>(fit.parameters())
        .entrySet().stream()
            .map(
                entry ->
                    entry.getKey()
                        + "="
                        + number(entry.getValue())
                        + (low.containsKey(entry.getKey())
                            ? " ["
                                + number(requireNonNull(low.get(entry.getKey())))
                                + ", "
                                + number(requireNonNull(high.get(entry.getKey())))
                                + "]"
                            : ""))
            .collect(joining(", "));
  }

  static String sentence(String note) {
    return Character.toUpperCase(note.charAt(0)) + note.substring(1) + ".";
  }

  private static String number(double value) {
    return Math.abs(value) < 1e-4 || Math.abs(value) >= 1e7
        ? String.format(Locale.ROOT, value == 0 ? "%.0f" : "%.1e", value)
        : Units.rounded(value);
  }
}
