package dev.playhead.advise;

import dev.playhead.context.Settings;
import dev.playhead.row.ResultRow;

/**
 * In any currency: a GiB of cache for a month, a GB from the origin, and a Mbit/s of the 95th
 * percentile for a month.
 */
record Prices(double storage, double traffic, double transit) {
  private static final double MONTH_SECONDS = 30 * 86_400;

  static Prices of(Settings settings) {
    return new Prices(
        settings.number("advise.memory-price", 0, 1e9),
        settings.number("advise.traffic-price", 0, 1e9),
        settings.number("advise.transit-price", 0, 1e9));
  }

  /** NaN without any price. The result is what reaches the origin. */
  double monthly(ResultRow result, long storedBytes) {
    return storage + traffic + transit > 0
        ? storage * storedBytes / (1 << 30)
            + traffic * result.meanBandwidth() * MONTH_SECONDS / 1e9
            + transit * result.p95Bandwidth() * 8 / 1e6
        : Double.NaN;
  }
}
