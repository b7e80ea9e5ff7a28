package dev.playhead.report;

import dev.playhead.row.AdviceRow;
import dev.playhead.row.ChangeRow;
import dev.playhead.trace.Units;
import java.util.Locale;

/** The column of {@code advice} that a row's target limits. */
enum AdviceMeasure {
  MISS_RATIO("miss ratio"),
  BYTE_MISS_RATIO("byte miss ratio"),
  PEAK_BANDWIDTH("peak origin bandwidth"),
  P95_BANDWIDTH("95th percentile of origin bandwidth"),
  MONTHLY_COST("cost");

  final String words;

  AdviceMeasure(String words) {
    this.words = words;
  }

  static AdviceMeasure of(AdviceRow row) {
    String column = row.measure();
    return column != null ? valueOf(column.toUpperCase(Locale.ROOT)) : migrated(row.target());
  }

  static AdviceMeasure of(ChangeRow row) {
    return valueOf(row.measure().toUpperCase(Locale.ROOT));
  }

  String format(double value) {
    return switch (this) {
      case MISS_RATIO, BYTE_MISS_RATIO -> Units.rounded(value);
      case PEAK_BANDWIDTH, P95_BANDWIDTH -> Units.formatBandwidth(value);
      case MONTHLY_COST -> String.format(Locale.ROOT, "%,.2f a month", value);
    };
  }

  /** Releases without the column stored only these words, which can no longer change. */
  private static AdviceMeasure migrated(String target) {
    if (target.contains("bandwidth")) {
      return target.contains("peak") ? PEAK_BANDWIDTH : P95_BANDWIDTH;
    }
    return target.contains("cost")
        ? MONTHLY_COST
        : target.contains("byte") ? BYTE_MISS_RATIO : MISS_RATIO;
  }
}
