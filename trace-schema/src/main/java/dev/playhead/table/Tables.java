package dev.playhead.table;

import dev.playhead.row.AdviceRow;
import dev.playhead.row.BandwidthRow;
import dev.playhead.row.CapacityRow;
import dev.playhead.row.ClaimRow;
import dev.playhead.row.CurveRow;
import dev.playhead.row.FigureRow;
import dev.playhead.row.FitRow;
import dev.playhead.row.HotspotRow;
import dev.playhead.row.IndicatorRow;
import dev.playhead.row.LayoutRow;
import dev.playhead.row.LoopRow;
import dev.playhead.row.PopularityRow;
import dev.playhead.row.PrefetchRow;
import dev.playhead.row.QuantileRow;
import dev.playhead.row.RenditionRow;
import dev.playhead.row.ResultRow;
import dev.playhead.row.SeekRow;
import dev.playhead.row.SegmentRow;
import dev.playhead.row.SessionRow;
import dev.playhead.row.TierRow;
import dev.playhead.row.TimelineRow;
import dev.playhead.row.TuningRow;
import dev.playhead.row.VideoMissRow;
import dev.playhead.row.VideoRow;
import dev.playhead.trace.CatalogueEntry;
import dev.playhead.trace.Event;
import dev.playhead.trace.Input;
import dev.playhead.trace.Play;
import dev.playhead.trace.Quality;
import dev.playhead.trace.Reject;
import dev.playhead.trace.Request;
import dev.playhead.trace.VideoFacts;
import java.util.List;

/** Every table of a workspace. */
public final class Tables {
  /** Rises when an older release could no longer read or change a workspace rightly. */
  public static final int FORMAT_VERSION = 2;

  public static final Table<Event> EVENTS = new Table<>("events", Event.class);
  public static final Table<Reject> REJECTS = new Table<>("rejects", Reject.class);
  public static final Table<Input> INPUTS = new Table<>("inputs", Input.class);
  public static final Table<Play> PLAYS = new Table<>("plays", Play.class);
  public static final Table<Request> REQUESTS = new Table<>("requests", Request.class);
  public static final Table<CatalogueEntry> CATALOGUE =
      new Table<>("catalogue", CatalogueEntry.class);
  public static final Table<RenditionRow> RENDITIONS =
      new Table<>("renditions", RenditionRow.class);
  public static final Table<Quality> QUALITY = new Table<>("quality", Quality.class);

  public static final Table<VideoFacts> LISTING = new Table<>("listing", VideoFacts.class);
  public static final Table<SessionRow> SESSIONS = new Table<>("sessions", SessionRow.class);
  public static final Table<SeekRow> SEEKS = new Table<>("seeks", SeekRow.class);
  public static final Table<LoopRow> LOOPS = new Table<>("loops", LoopRow.class);
  public static final Table<VideoRow> VIDEOS = new Table<>("videos", VideoRow.class);
  public static final Table<SegmentRow> SEGMENTS = new Table<>("segments", SegmentRow.class);
  public static final Table<HotspotRow> HOTSPOTS = new Table<>("hotspots", HotspotRow.class);
  public static final Table<FitRow> FITS = new Table<>("fits", FitRow.class);
  public static final Table<QuantileRow> DISTRIBUTIONS =
      new Table<>("distributions", QuantileRow.class);
  public static final Table<TimelineRow> TIMELINE = new Table<>("timeline", TimelineRow.class);
  public static final Table<PopularityRow> POPULARITY =
      new Table<>("popularity", PopularityRow.class);
  public static final Table<ResultRow> RESULTS = new Table<>("results", ResultRow.class);
  public static final Table<VideoMissRow> VIDEO_MISSES =
      new Table<>("video_misses", VideoMissRow.class);
  public static final Table<BandwidthRow> BANDWIDTH = new Table<>("bandwidth", BandwidthRow.class);
  public static final Table<IndicatorRow> INDICATORS =
      new Table<>("indicators", IndicatorRow.class);
  public static final Table<CurveRow> LRU_CURVE = new Table<>("lru_curve", CurveRow.class);
  public static final Table<TuningRow> TUNING = new Table<>("tuning", TuningRow.class);
  public static final Table<AdviceRow> ADVICE = new Table<>("advice", AdviceRow.class);
  public static final Table<TierRow> TIERS = new Table<>("tiers", TierRow.class);
  public static final Table<CapacityRow> CAPACITY = new Table<>("capacity", CapacityRow.class);
  public static final Table<LayoutRow> LAYOUT = new Table<>("layout", LayoutRow.class);
  public static final Table<PrefetchRow> PREFETCH = new Table<>("prefetch", PrefetchRow.class);
  public static final Table<ClaimRow> CLAIMS = new Table<>("claims", ClaimRow.class);
  public static final Table<FigureRow> FIGURES = new Table<>("figures", FigureRow.class);

  public static final List<Table<?>> ALL =
      List.of(
          EVENTS,
          REJECTS,
          INPUTS,
          PLAYS,
          REQUESTS,
          CATALOGUE,
          RENDITIONS,
          QUALITY,
          LISTING,
          SESSIONS,
          SEEKS,
          LOOPS,
          VIDEOS,
          SEGMENTS,
          HOTSPOTS,
          FITS,
          DISTRIBUTIONS,
          TIMELINE,
          POPULARITY,
          RESULTS,
          VIDEO_MISSES,
          BANDWIDTH,
          INDICATORS,
          LRU_CURVE,
          TUNING,
          ADVICE,
          TIERS,
          CAPACITY,
          LAYOUT,
          PREFETCH,
          CLAIMS,
          FIGURES);

  private Tables() {}
}
