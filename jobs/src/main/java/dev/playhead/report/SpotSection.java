package dev.playhead.report;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.playhead.row.DropoffRow;
import dev.playhead.row.HotspotRow;
import dev.playhead.row.VideoRow;
import dev.playhead.table.ViewingTables;
import dev.playhead.trace.Units;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Where viewers replay, leave and skip more than chance explains. */
final class SpotSection {
  private static final int MOST_ROWS = 10;
  private static final int UNREMARKABLE_ROWS = 5;

  private final Page page;
  private final Map<String, String> names;
  private final List<HotspotRow> hotspots;
  private final boolean onDemand;

  /** All kinds, the largest excess of each first. */
  final List<Spot> significant = new ArrayList<>();

  /** The kind is replay, leave or skip. */
  record Spot(
      String kind,
      String video,
      double fromSeconds,
      double toSeconds,
      long sessions,
      long outOf,
      double expected) {}

  SpotSection(Page page, List<VideoRow> videos) throws IOException {
    this.page = page;
    names = videos.stream().collect(Collectors.toMap(VideoRow::video, Page::name));
    onDemand = videos.stream().anyMatch(video -> !Boolean.TRUE.equals(video.live()));
    hotspots = page.workspace.read(ViewingTables.HOTSPOTS);
    hotspots.stream()
        .filter(row -> Boolean.TRUE.equals(row.significant()))
        .forEach(
            row ->
                significant.add(
                    new Spot(
                        "replay",
                        row.video(),
                        row.fromSeconds(),
                        row.toSeconds(),
                        requireNonNull(row.replayers()),
                        requireNonNull(row.sessions()),
                        row.expected())));
    page.workspace.read(ViewingTables.DROPOFFS).stream()
        .filter(DropoffRow::significant)
        .forEach(
            row ->
                significant.add(
                    new Spot(
                        row.kind(),
                        row.video(),
                        row.fromSeconds(),
                        row.toSeconds(),
                        row.sessions(),
                        row.outOf(),
                        row.expected())));
  }

  void add() throws IOException {
    if (!onDemand && significant.isEmpty()) {
      return;
    }
    List<Block> blocks = new ArrayList<>();
    boolean tested = page.workspace.has(ViewingTables.DROPOFFS);
    if (tested) {
      findings();
      blocks.addAll(grid("replay", "Replayed", "hotspots"));
      blocks.addAll(grid("leave", "Where viewers leave", "dropoffs"));
      blocks.addAll(grid("skip", "Skipped", "dropoffs"));
      String plain =
          Stream.of("replay", "leave", "skip")
              .filter(kind -> of(kind).isEmpty())
              .collect(joining(", "))
              .replaceFirst(", (\\w+)$", " or $1");
      if (!plain.isEmpty()) {
        blocks.add(
            new Block.Grid(
                "Within chance",
                "There is no place where viewers " + plain + " more than chance explains.",
                List.of(),
                List.of()));
      }
    }
    if (of("replay").isEmpty() && !hotspots.isEmpty()) {
      List<HotspotRow> top = hotspots.stream().limit(UNREMARKABLE_ROWS).toList();
      blocks.add(
          new Block.Grid(
              "The most replays",
              tested
                  ? "These have no more than their number of viewers explains."
                  : "Run 'playhead characterize' again to test them against chance.",
              List.of("video", "stretch", "replays", "views"),
              top.stream()
                  .map(
                      row ->
                          List.of(
                              name(row.video()),
                              stretch(row.fromSeconds(), row.toSeconds()),
                              Units.formatCount(row.replays()),
                              Units.formatCount(row.views())))
                  .toList(),
              top.stream().map(row -> Page.name(row.video())).toList()));
    }
    page.section("Hot spots", blocks);
  }

  private void findings() {
    if (significant.isEmpty()) {
      page.findings.add("No stretch is replayed, left or skipped more than chance explains.");
    }
    Map<String, String> verbs = Map.of("replay", "replay", "leave", "leave at", "skip", "skip");
    Page.by(significant, Spot::kind)
        .forEach(
            (kind, spots) -> {
              Spot top = spots.get(0);
              page.findings.add(
                  "Viewers "
                      + verbs.get(kind)
                      + " "
                      + stretch(top.fromSeconds(), top.toSeconds())
                      + " of “"
                      + name(top.video())
                      + "”: "
                      + Page.percent((double) top.sessions(), (double) top.outOf())
                      + " do, where "
                      + Page.percent(top.expected(), (double) top.outOf())
                      + " is usual."
                      + (spots.size() == 1
                          ? ""
                          : " There are " + Units.formatCount(spots.size()) + " such places."));
            });
  }

  private List<Block> grid(String kind, String title, String table) {
    List<Spot> spots =
        page.first(
            MOST_ROWS,
            of(kind),
            "significant stretches of the kind “" + kind + "” in the table " + table);
    return spots.isEmpty()
        ? List.of()
        : List.of(
            new Block.Grid(
                title,
                "Beyond chance, allowing for all the stretches tested. Shares are of the sessions"
                    + " that come there.",
                List.of("video", "stretch", "sessions", "share", "usual"),
                spots.stream()
                    .map(
                        spot ->
                            List.of(
                                name(spot.video()),
                                stretch(spot.fromSeconds(), spot.toSeconds()),
                                Units.formatCount(spot.sessions()),
                                Page.percent((double) spot.sessions(), (double) spot.outOf()),
                                Page.percent(spot.expected(), (double) spot.outOf())))
                    .toList(),
                spots.stream().map(spot -> Page.name(spot.video())).toList()));
  }

  private List<Spot> of(String kind) {
    return significant.stream().filter(spot -> spot.kind().equals(kind)).toList();
  }

  private String name(String video) {
    return names.getOrDefault(video, "");
  }

  private static String stretch(double fromSeconds, double toSeconds) {
    return Page.position(fromSeconds) + "–" + Page.position(toSeconds);
  }
}
