package dev.playhead.table;

import dev.playhead.row.AudienceRow;
import dev.playhead.row.CourseRow;
import dev.playhead.row.DropoffRow;
import dev.playhead.row.FitCurveRow;
import dev.playhead.row.FitRow;
import dev.playhead.row.HotspotRow;
import dev.playhead.row.LadderRow;
import dev.playhead.row.LoadRow;
import dev.playhead.row.LoopRow;
import dev.playhead.row.PopularityRow;
import dev.playhead.row.QuantileRow;
import dev.playhead.row.SeekRow;
import dev.playhead.row.SegmentRow;
import dev.playhead.row.SessionRow;
import dev.playhead.row.TimelineRow;
import dev.playhead.row.VideoRow;
import java.util.List;

/** What {@code characterize} derives. */
public final class ViewingTables {
  public static final Table<AudienceRow> AUDIENCE = new Table<>("audience", AudienceRow.class);
  public static final Table<SessionRow> SESSIONS = new Table<>("sessions", SessionRow.class);
  public static final Table<SeekRow> SEEKS = new Table<>("seeks", SeekRow.class);
  public static final Table<LoopRow> LOOPS = new Table<>("loops", LoopRow.class);
  public static final Table<VideoRow> VIDEOS = new Table<>("videos", VideoRow.class);
  public static final Table<SegmentRow> SEGMENTS = new Table<>("segments", SegmentRow.class);
  public static final Table<HotspotRow> HOTSPOTS = new Table<>("hotspots", HotspotRow.class);
  public static final Table<DropoffRow> DROPOFFS = new Table<>("dropoffs", DropoffRow.class);
  public static final Table<CourseRow> COURSES = new Table<>("courses", CourseRow.class);
  public static final Table<LadderRow> LADDER = new Table<>("ladder", LadderRow.class);
  public static final Table<LoadRow> LOAD = new Table<>("load", LoadRow.class);
  public static final Table<FitRow> FITS = new Table<>("fits", FitRow.class);
  public static final Table<FitCurveRow> FIT_CURVES = new Table<>("fit_curves", FitCurveRow.class);
  public static final Table<QuantileRow> DISTRIBUTIONS =
      new Table<>("distributions", QuantileRow.class);
  public static final Table<TimelineRow> TIMELINE = new Table<>("timeline", TimelineRow.class);
  public static final Table<PopularityRow> POPULARITY =
      new Table<>("popularity", PopularityRow.class);

  static final List<Table<?>> ALL =
      List.of(
          AUDIENCE,
          SESSIONS,
          SEEKS,
          LOOPS,
          VIDEOS,
          SEGMENTS,
          HOTSPOTS,
          DROPOFFS,
          COURSES,
          LADDER,
          LOAD,
          FITS,
          FIT_CURVES,
          DISTRIBUTIONS,
          TIMELINE,
          POPULARITY);

  private ViewingTables() {}
}
