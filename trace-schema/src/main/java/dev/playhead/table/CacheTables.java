package dev.playhead.table;

import dev.playhead.row.AdviceRow;
import dev.playhead.row.BandwidthRow;
import dev.playhead.row.CalibrationRow;
import dev.playhead.row.CalibrationStepRow;
import dev.playhead.row.ChangeRow;
import dev.playhead.row.ConfigurationRow;
import dev.playhead.row.CurveRow;
import dev.playhead.row.IdleTitleRow;
import dev.playhead.row.IndicatorRow;
import dev.playhead.row.ResultRow;
import dev.playhead.row.ServerCurveRow;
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

  public static final Table<ServerCurveRow> SERVER_CURVE =
      new Table<>("server_curve", ServerCurveRow.class);
  public static final Table<AdviceRow> HEADLINE_ADVICE =
      new Table<>("headline_advice", AdviceRow.class);
  public static final Table<ChangeRow> CHANGES = new Table<>("changes", ChangeRow.class);
  public static final Table<IdleTitleRow> IDLE_TITLES =
      new Table<>("idle_titles", IdleTitleRow.class);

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
          CALIBRATION_STEPS,
          SERVER_CURVE,
          HEADLINE_ADVICE,
          CHANGES,
          IDLE_TITLES);

  private CacheTables() {}
}
