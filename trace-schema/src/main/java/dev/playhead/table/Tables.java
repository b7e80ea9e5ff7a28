package dev.playhead.table;

import dev.playhead.row.CapacityRow;
import dev.playhead.row.FindingRow;
import dev.playhead.row.LayoutRow;
import dev.playhead.row.ObjectRow;
import dev.playhead.row.PrefetchRow;
import dev.playhead.row.RecipeRow;
import dev.playhead.row.RenditionRow;
import dev.playhead.row.RunRow;
import dev.playhead.trace.CatalogueEntry;
import dev.playhead.trace.Correction;
import dev.playhead.trace.Event;
import dev.playhead.trace.Input;
import dev.playhead.trace.OtherRequest;
import dev.playhead.trace.Play;
import dev.playhead.trace.Quality;
import dev.playhead.trace.Reject;
import dev.playhead.trace.Request;
import dev.playhead.trace.VideoFacts;
import java.util.List;
import java.util.stream.Stream;

/** The tables of the log and of the origin, and the list of all a workspace's tables. */
public final class Tables {
  /** Rises when an older release could no longer read or change a workspace rightly. */
  public static final int FORMAT_VERSION = 3;

  public static final Table<Event> EVENTS = new Table<>("events", Event.class);
  public static final Table<Reject> REJECTS = new Table<>("rejects", Reject.class);
  public static final Table<Input> INPUTS = new Table<>("inputs", Input.class);
  public static final Table<Play> PLAYS = new Table<>("plays", Play.class);
  public static final Table<Request> REQUESTS = new Table<>("requests", Request.class);
  public static final Table<OtherRequest> OTHER_REQUESTS =
      new Table<>("other_requests", OtherRequest.class);
  public static final Table<ObjectRow> OBJECTS = new Table<>("objects", ObjectRow.class);
  public static final Table<CatalogueEntry> CATALOGUE =
      new Table<>("catalogue", CatalogueEntry.class);
  public static final Table<RenditionRow> RENDITIONS =
      new Table<>("renditions", RenditionRow.class);
  public static final Table<Quality> QUALITY = new Table<>("quality", Quality.class);
  public static final Table<FindingRow> FINDINGS = new Table<>("findings", FindingRow.class);

  public static final Table<Correction> CORRECTIONS = new Table<>("corrections", Correction.class);
  public static final Table<VideoFacts> LISTING = new Table<>("listing", VideoFacts.class);
  public static final Table<RecipeRow> RECIPES = new Table<>("recipes", RecipeRow.class);

  public static final Table<RunRow> RUNS = new Table<>("runs", RunRow.class);
  public static final Table<CapacityRow> CAPACITY = new Table<>("capacity", CapacityRow.class);
  public static final Table<LayoutRow> LAYOUT = new Table<>("layout", LayoutRow.class);
  public static final Table<PrefetchRow> PREFETCH = new Table<>("prefetch", PrefetchRow.class);

  public static final List<Table<?>> ALL =
      Stream.of(
              List.<Table<?>>of(
                  EVENTS,
                  REJECTS,
                  INPUTS,
                  PLAYS,
                  REQUESTS,
                  OTHER_REQUESTS,
                  OBJECTS,
                  CATALOGUE,
                  RENDITIONS,
                  QUALITY,
                  FINDINGS,
                  CORRECTIONS,
                  LISTING,
                  RECIPES,
                  RUNS),
              TrafficTables.ALL,
              ViewingTables.ALL,
              ObjectTables.ALL,
              CacheTables.ALL,
              List.<Table<?>>of(CAPACITY, LAYOUT, PREFETCH),
              ExperimentTables.ALL)
          .flatMap(List::stream)
          .toList();

  private Tables() {}
}
