package dev.playhead.report;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.playhead.api.Internal;
import dev.playhead.trace.Units;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A cell of a table: its text, and for a figure the exact value that a CSV export gives in its
 * place.
 *
 * @param value NaN for a text, and for a figure that is unknown
 * @param unit as those of {@link Block.Axis}, and empty for a text
 */
@Internal
public record TableCell(String text, double value, String unit) {
  private static final String UNKNOWN = "–";

  /** For the terminal, which keeps to ASCII for what is unknown. */
  public static List<String> texts(List<TableCell> cells) {
    return cells.stream().map(cell -> cell.isUnknown() ? "-" : cell.text).toList();
  }

  static TableCell of(String text) {
    return new TableCell(text, Double.NaN, "");
  }

  static TableCell of(double value, String unit, DoubleFunction<String> format) {
    return Double.isFinite(value)
        ? new TableCell(format.apply(value), value, unit)
        : new TableCell(UNKNOWN, Double.NaN, unit);
  }

  static TableCell count(@Nullable Number count) {
    return of(orNaN(count), "number", known -> Units.formatCount(Math.round(known)));
  }

  static TableCell number(double value) {
    return of(value, "number", Units::rounded);
  }

  static TableCell bytes(@Nullable Number bytes) {
    return of(orNaN(bytes), "bytes", Units::formatBytes);
  }

  static TableCell bandwidth(double bytesPerSecond) {
    return of(bytesPerSecond, "bandwidth", Units::formatBandwidth);
  }

  static TableCell seconds(double seconds) {
    return of(seconds, "seconds", Units::formatDuration);
  }

  static TableCell position(double seconds) {
    return of(seconds, "position", Page::position);
  }

  static TableCell percent(double share) {
    return of(share, "ratio", Units::formatPercent);
  }

  static TableCell percent(Number part, Number whole) {
    return percent(part.doubleValue() / whole.doubleValue());
  }

  /** With two decimals, for shares that are compared and may differ by little. */
  static TableCell finePercent(double share) {
    return of(share, "ratio", known -> String.format(Locale.ROOT, "%.2f%%", 100 * known));
  }

  /** A share as {@code 0.125}, the form in which a target is given. */
  static TableCell ratio(double share) {
    return of(share, "ratio", known -> String.format(Locale.ROOT, "%.3f", known));
  }

  static TableCell time(long micros, LongFunction<String> format) {
    return new TableCell(format.apply(micros), micros / 1000.0, "time");
  }

  /** A text as itself, and a figure as its text, value and unit. */
  @JsonValue
  Object json() {
    return unit.isEmpty()
        ? text
        : Arrays.<@Nullable Object>asList(text, isUnknown() ? null : value, unit);
  }

  private boolean isUnknown() {
    return !unit.isEmpty() && Double.isNaN(value);
  }

  private static double orNaN(@Nullable Number number) {
    return number == null ? Double.NaN : number.doubleValue();
  }
}
