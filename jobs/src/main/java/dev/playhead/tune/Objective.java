package dev.playhead.tune;

import dev.playhead.api.InputException;
import dev.playhead.replay.cache.Stretch;
import dev.playhead.row.ResultRow;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** What a search makes small. Where nothing was counted a score is NaN, never 0. */
enum Objective {
  MISS_RATIO,
  BYTE_MISS_RATIO,
  PEAK_BANDWIDTH;

  static Objective parse(String text) {
    return Arrays.stream(values())
        .filter(objective -> objective.text().equals(text))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "'"
                        + text
                        + "' is not an objective. Choose miss-ratio, byte-miss-ratio or"
                        + " peak-bandwidth."));
  }

  String text() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  double of(ResultRow row) {
    return of(
        new Stretch(
            0,
            0,
            row.requests(),
            row.misses(),
            row.bytes(),
            row.missedBytes(),
            row.peakBandwidth()));
  }

  double of(List<Stretch> stretches) {
    return stretches.stream().reduce(Stretch::plus).map(this::of).orElse(Double.NaN);
  }

  private double of(Stretch counted) {
    if (counted.requests() == 0) {
      return Double.NaN;
    }
    return switch (this) {
      case MISS_RATIO -> (double) counted.misses() / counted.requests();
      case BYTE_MISS_RATIO -> (double) counted.missedBytes() / counted.bytes();
      case PEAK_BANDWIDTH -> counted.peakBandwidth();
    };
  }

  /** A tolerance is a difference between ratios, and a share of a bandwidth. */
  double slack(double tolerance, double score) {
    return this == PEAK_BANDWIDTH ? tolerance * score : tolerance;
  }
}
