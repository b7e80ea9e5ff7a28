package dev.playhead.table;

import dev.playhead.row.ClaimRow;
import dev.playhead.row.FigureRow;
import dev.playhead.row.GainRow;
import dev.playhead.row.TuningRow;
import dev.playhead.row.TwinErrorRow;
import dev.playhead.row.ValidationRow;
import java.util.List;

/** What {@code tune}, {@code generate} and {@code reproduce} find. */
public final class ExperimentTables {
  public static final Table<TuningRow> TUNING = new Table<>("tuning", TuningRow.class);
  public static final Table<GainRow> GAINS = new Table<>("gains", GainRow.class);
  public static final Table<ValidationRow> VALIDATION =
      new Table<>("validation", ValidationRow.class);
  public static final Table<ClaimRow> CLAIMS = new Table<>("claims", ClaimRow.class);
  public static final Table<FigureRow> FIGURES = new Table<>("figures", FigureRow.class);

  public static final Table<TwinErrorRow> TWIN_ERRORS =
      new Table<>("twin_errors", TwinErrorRow.class);

  static final List<Table<?>> ALL =
      List.of(TUNING, GAINS, VALIDATION, TWIN_ERRORS, CLAIMS, FIGURES);

  private ExperimentTables() {}
}
