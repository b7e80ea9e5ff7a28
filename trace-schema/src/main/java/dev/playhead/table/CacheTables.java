package dev.playhead.table;

import dev.playhead.row.AdviceRow;
import dev.playhead.row.BandwidthRow;
import dev.playhead.row.CalibrationRow;
import dev.playhead.row.CalibrationStepRow;
import dev.playhead.row.ConfigurationRow;
import dev.playhead.row.CurveRow;
import dev.playhead.row.IndicatorRow;
import dev.playhead.row.ResultRow;
import dev.playhead.row.TierRow;
import dev.playhead.row.VideoMissRow;
import java.util.List;

/** What simulating caches gives. */
public final class CacheTables {
  public static final Table<ResultRow> RESULTS = new Table<>("results", ResultRow.class);
  public static final Table<VideoMissRow> VIDEO_MISSES =
      new Table<>("video_misses", VideoMissRow.class);
  public static final Table<BandwidthRow> BANDWIDTH = new Table<>("bandwidth", BandwidthRow.class);
  public static final Table<IndicatorRow> INDICATORS =
      new Table<>("indicators", IndicatorRow.class);
  public static final Table<CurveRow> LRU_CURVE = new Table<>("lru_curve", CurveRow.class);
  public static final Table<AdviceRow> ADVICE = new Table<>("advice", AdviceRow.class);
  public static final Table<TierRow> TIERS = new Table<>("tiers", TierRow.class);

  public static final Table<ConfigurationRow> CONFIGURATIONS =
      new Table<>("configurations", ConfigurationRow.class);

  public static final Table<CalibrationRow> CALIBRATION =
      new Table<>("calibration", CalibrationRow.class);
  public static final Table<CalibrationStepRow> CALIBRATION_STEPS =
      new Table<>("calibration_steps", CalibrationStepRow.class);

  static final List<Table<?>> ALL =
      List.of(
          RESULTS,
          VIDEO_MISSES,
          BANDWIDTH,
          INDICATORS,
          LRU_CURVE,
          ADVICE,
          TIERS,
          CONFIGURATIONS,
          CALIBRATION,
          CALIBRATION_STEPS);

  private CacheTables() {}
}
