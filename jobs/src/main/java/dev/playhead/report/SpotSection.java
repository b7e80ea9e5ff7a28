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
      blocks.addAll(grid("replay", "Replayed"));
      blocks.addAll(grid("leave", "Where viewers leave"));
      blocks.addAll(grid("skip", "Skipped"));
      String plain =
          Stream.of("replay", "leave", "skip")
              .filter(kind -> of(kind).isEmpty())
              .collect(joining(", "))
              .replaceFirst(", (\\w+)$", " or $1");
      if (!plain.isEmpty()) {
        blocks.add(
            new Block.Remark(
                "Within chance",
                "There is no place where viewers " + plain + " more than chance explains."));
      }
    }
    if (of("replay").isEmpty() && !hotspots.isEmpty()) {
      List<HotspotRow> top = hotspots.stream().limit(UNREMARKABLE_ROWS).toList();
      blocks.addAll(
          page.grid(
              "The most replays",
              tested
                  ? "These have no more than their number of viewers explains."
                  : "Run 'playhead characterize' again to test them against chance.",
              List.of("video", "from", "to", "replays", "views"),
              top,
              row ->
                  List.of(
                      TableCell.of(name(row.video())),
                      TableCell.position(row.fromSeconds()),
                      TableCell.position(row.toSeconds()),
                      TableCell.count(row.replays()),
                      TableCell.count(row.views())),
              HotspotRow::video));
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

  private List<Block> grid(String kind, String title) {
    return page.grid(
        title,
        "Beyond chance, allowing for all the stretches tested. Shares are of the sessions that come"
            + " there.",
        List.of("video", "from", "to", "sessions", "share", "usual"),
        of(kind),
        spot ->
            List.of(
                TableCell.of(name(spot.video())),
                TableCell.position(spot.fromSeconds()),
                TableCell.position(spot.toSeconds()),
                TableCell.count(spot.sessions()),
                TableCell.percent(spot.sessions(), spot.outOf()),
                TableCell.percent(spot.expected(), spot.outOf())),
        Spot::video);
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
