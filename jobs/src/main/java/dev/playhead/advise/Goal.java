package dev.playhead.advise;

import dev.playhead.api.InputException;
import dev.playhead.context.Settings;
import dev.playhead.row.ResultRow;
import dev.playhead.trace.Period;
import dev.playhead.trace.Units;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * What the user wants: the smallest cache whose measure is within a limit, or the cheapest.
 *
 * @param text as in "For ..., nginx needs"
 * @param limit infinite for the cheapest cache
 */
record Goal(String text, Measure measure, double limit, Prices prices, int caches) {
  /** A figure of a result, with the setting that makes it the target. */
  enum Measure {
    MISSES("target-miss", "miss ratio", "miss_ratio"),
    BYTE_MISSES("target-byte-miss", "byte miss ratio", "byte_miss_ratio"),
    PEAK("target-bandwidth", "peak origin bandwidth", "peak_bandwidth"),
    P95("target-p95", "95th percentile of origin bandwidth", "p95_bandwidth"),
    COST("cheapest", "monthly cost", "monthly_cost");

    final String key;
    final String words;

    /** Of {@code advice}. */
    final String column;

    Measure(String key, String words, String column) {
      this.column = column;
      this.key = "advise." + key;
      this.words = words;
    }

    boolean isRatio() {
      return this == MISSES || this == BYTE_MISSES;
    }

    String format(double value) {
      return isRatio()
          ? Units.rounded(value)
          : this == COST
              ? String.format(Locale.ROOT, "%,.2f", value)
              : Units.formatBandwidth(value);
    }
  }

  static Goal of(Settings settings) {
    List<Measure> given =
        Arrays.stream(Measure.values())
            .filter(
                measure ->
                    measure == Measure.COST
                        ? settings.flag(measure.key)
                        : settings.has(measure.key))
            .toList();
    if (given.size() != 1) {
      throw new InputException(
          "Give one target: --target-miss 0.2, --target-byte-miss 0.2, --target-bandwidth 400Mbit,"
              + " --target-p95 400Mbit or --cheapest.");
    }
    Measure measure = given.get(0);
    Prices prices = Prices.of(settings);
    String scope =
        settings.text("simulate.partition").equals("none")
            ? ""
            : " under --partition " + settings.text("simulate.partition");
    if (measure == Measure.COST) {
      if (prices.storage() == 0 || prices.traffic() + prices.transit() == 0) {
        throw new InputException(
            "--cheapest needs --memory-price, and --traffic-price or --transit-price.");
      }
      return new Goal(
          "the lowest monthly cost" + scope, measure, Double.POSITIVE_INFINITY, prices, 1);
    }
    double limit = measure.isRatio() ? settings.share(measure.key) : settings.bytes(measure.key);
    return new Goal(
        "a "
            + measure.words
            + " of "
            + (measure.isRatio() ? Units.plain(limit) : measure.format(limit))
            + scope,
        measure,
        limit,
        prices,
        1);
  }

  /** For that many caches of each size, on the period. */
  Goal within(Period period, int count) {
    return new Goal((text + " " + period.text()).strip(), measure, limit, prices, count);
  }

  Goal ofOneCache() {
    return new Goal(text, measure, limit, prices, 1);
  }

  boolean isCheapest() {
    return measure == Measure.COST;
  }

  /** A sample's traffic is more uneven than the whole log's, so it tells no peak. */
  boolean canBeSampled() {
    return measure != Measure.PEAK && !needsPercentile();
  }

  boolean needsPercentile() {
    return measure == Measure.P95 || prices.transit() > 0;
  }

  double of(ResultRow result) {
    return switch (measure) {
      case MISSES -> result.missRatio();
      case BYTE_MISSES -> result.byteMissRatio();
      case PEAK -> result.peakBandwidth();
      case P95 -> result.p95Bandwidth();
      case COST -> monthlyCost(result);
    };
  }

  double monthlyCost(ResultRow result) {
    return prices.monthly(result, caches * result.sizeBytes());
  }

  double monthlyCost(Outlook outlook) {
    return prices.monthly(outlook.origin(), outlook.totalBytes());
  }

  double of(Outlook outlook) {
    return isCheapest() ? monthlyCost(outlook) : of(outlook.origin());
  }

  /** What a cache that holds everything shows of the best that can be had. */
  double floor(ResultRow unlimited) {
    return isCheapest() ? unlimited.missRatio() : of(unlimited);
  }

  /** To do as well as that result. A cost is no such mark, since it falls with the size. */
  Goal matching(ResultRow result) {
    return isCheapest()
        ? new Goal(text, Measure.BYTE_MISSES, result.byteMissRatio(), prices, caches)
        : new Goal(text, measure, of(result), prices, caches);
  }

  /**
   * Fetching ahead lowers the misses, but is no answer if it draws more from the origin than no
   * cache would.
   */
  boolean isMetBy(ResultRow result) {
    return of(result) <= limit && (measure != Measure.MISSES || result.byteMissRatio() <= 1);
  }

  /** Lower is better, among results that meet the goal. */
  double score(ResultRow result) {
    return isCheapest() ? monthlyCost(result) : (double) result.sizeBytes();
  }
}
