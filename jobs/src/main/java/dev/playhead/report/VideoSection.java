package dev.playhead.report;

import static java.util.Objects.requireNonNull;

import dev.playhead.row.FitRow;
import dev.playhead.row.HotspotRow;
import dev.playhead.row.SegmentRow;
import dev.playhead.row.VideoRow;
import dev.playhead.table.ViewingTables;
import dev.playhead.trace.Units;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Popularity by rank, the most replayed stretches, and each video's retention, replays and seeks.
 */
final class VideoSection {
  private static final int MOST_POINTS = 240;
  private static final Block.Axis POSITION = Block.Axis.linear("position in the video", "position");

  private VideoSection() {}

  /** The videos come most watched first. */
  static void add(Page page, List<VideoRow> videos) throws IOException {
    if (videos.isEmpty()) {
      return;
    }
    List<VideoRow> shown = page.first(200, videos, "videos in the tables videos and segments");
    Map<String, List<SegmentRow>> segments = new HashMap<>();
    shown.forEach(video -> segments.put(video.video(), new ArrayList<>()));
    Set<String> wanted = Set.copyOf(segments.keySet());
    page.scans
        .select(ViewingTables.SEGMENTS, row -> wanted.contains(row.video()))
        .forEach(row -> requireNonNull(segments.get(row.video())).add(row));
    Map<String, String> names =
        videos.stream().collect(Collectors.toMap(VideoRow::video, Page::name));
    List<HotspotRow> hotspots =
        page.first(
            12, page.workspace.read(ViewingTables.HOTSPOTS), "stretches in the table hotspots");
    findings(page, videos, hotspots, names);
    List<Block> blocks = new ArrayList<>();
    blocks.add(
        new Block.Choice(
            "Video",
            true,
            shown.stream()
                .map(
                    video ->
                        new Block.Alternative(
                            video.title() == null
                                ? Page.name(video)
                                : Page.name(video) + " · " + Page.name(video.video()),
                            view(video, requireNonNull(segments.get(video.video())))))
                .toList()));
    if (videos.size() > 2) {
      blocks.add(popularity(videos, page.workspace.read(ViewingTables.FITS)));
    }
    if (!hotspots.isEmpty()) {
      blocks.add(
          new Block.Grid(
              "The most replayed stretches",
              "Replays and views are those of the stretch's peak.",
              List.of("video", "stretch", "replays", "views"),
              hotspots.stream()
                  .map(
                      spot ->
                          List.of(
                              names.getOrDefault(spot.video(), ""),
                              Page.position(spot.fromSeconds())
                                  + "–"
                                  + Page.position(spot.toSeconds()),
                              Units.formatCount(spot.replays()),
                              Units.formatCount(spot.views())))
                  .toList()));
    }
    page.section("Videos", blocks);
  }

  private static void findings(
      Page page, List<VideoRow> videos, List<HotspotRow> hotspots, Map<String, String> names) {
    int top = Math.max(1, videos.size() / 10);
    if (videos.size() >= 5) {
      double share =
          (double) videos.stream().limit(top).mapToLong(VideoRow::sessions).sum()
              / videos.stream().mapToLong(VideoRow::sessions).sum();
      page.findings.add(
          "The most watched "
              + (top == 1 ? "" : Units.formatCount(top) + " ")
              + "of "
              + Units.formatCount(videos.size(), "video")
              + (top == 1 ? " draws " : " draw ")
              + Units.formatPercent(share)
              + " of all sessions.");
    }
    hotspots.stream()
        .findFirst()
        .ifPresent(
            spot -> {
              double[] deltas = videos.stream().mapToDouble(VideoRow::delta).sorted().toArray();
              page.findings.add(
                  "Viewers loop "
                      + Units.formatCount(videos.stream().mapToLong(VideoRow::loops).sum(), "time")
                      + ". The most replayed stretch is "
                      + Page.position(spot.fromSeconds())
                      + "–"
                      + Page.position(spot.toSeconds())
                      + " of “"
                      + names.get(spot.video())
                      + "”, with "
                      + Units.formatCount(spot.replays(), "replay")
                      + ". ABM's looping indicator reaches "
                      + Units.rounded(deltas[deltas.length * 9 / 10])
                      + " in the videos that loop most, so search for δ* below that.");
            });
  }

  private static List<Block> view(VideoRow video, List<SegmentRow> segments) {
    String note =
        Units.formatCount(video.sessions(), "session")
            + ", "
            + Units.formatDuration(video.watchedSeconds())
            + " watched, "
            + Units.formatCount(video.seeks(), "seek")
            + ", "
            + Units.formatCount(video.loops(), "loop")
            + ", δ = "
            + Units.rounded(video.delta())
            + ".";
    if (segments.isEmpty()) {
      return List.of(
          new Block.Grid(
              Page.name(video), note + " The log has no positions for it.", List.of(), List.of()));
    }
    double step =
        segments.stream()
            .mapToDouble(row -> row.toSeconds() - row.fromSeconds())
            .max()
            .orElseThrow();
    double end =
        Math.max(
            Double.isNaN(video.lengthSeconds()) ? 0 : video.lengthSeconds(),
            segments.get(segments.size() - 1).toSeconds());
    double merged = Math.ceil(end / step / MOST_POINTS);
    BiFunction<String, ToDoubleFunction<SegmentRow>, Block.Series> series =
        (name, count) -> {
          double[] sums = new double[(int) Math.ceil(end / step / merged)];
          segments.forEach(
              row ->
                  sums[
                          Math.min(
                              sums.length - 1, (int) (row.fromSeconds() / step / merged + 1e-9))] +=
                      count.applyAsDouble(row));
          return Block.Series.of(
              name,
              name.equals("retention") ? "area" : "line",
              IntStream.range(0, sums.length).boxed().toList(),
              i -> i * step * merged,
              i -> sums[i] / Math.min(merged, Math.ceil(end / step) - i * merged));
        };
    return List.of(
        new Block.Chart(
            "Retention",
            note,
            POSITION,
            Block.Axis.linear("share of sessions that play it", "ratio"),
            List.of(series.apply("retention", row -> (double) row.sessions() / video.sessions()))),
        new Block.Chart(
            "Replays and seeks",
            "For each " + Units.formatDuration(step) + " of the video.",
            POSITION,
            Block.Axis.linear("count", "number"),
            List.of(
                series.apply("replays", row -> (double) row.replays()),
                series.apply("seeks to here", row -> (double) row.seeksIn()),
                series.apply("seeks away", row -> (double) row.seeksOut()))));
  }

  private static Block popularity(List<VideoRow> videos, List<FitRow> fits) {
    List<Integer> ranks =
        IntStream.rangeClosed(0, 300)
            .map(i -> (int) Math.round(Math.pow(videos.size(), i / 300.0)))
            .distinct()
            .boxed()
            .toList();
    List<Block.Series> series =
        new ArrayList<>(
            List.of(
                Block.Series.of(
                    "observed",
                    "points",
                    ranks,
                    rank -> rank,
                    rank -> (double) videos.get(rank - 1).sessions())));
    for (FitRow fit :
        fits.stream()
            .filter(fit -> fit.metric().equals("popularity") && !fit.parameters().isEmpty())
            .toList()) {
      IntToDoubleFunction weight =
          rank ->
              Math.pow(
                  rank + fit.parameters().getOrDefault("shift", 0.0),
                  -fit.parameters().getOrDefault("exponent", 0.0));
      double scale =
          fit.samples() / IntStream.rangeClosed(1, videos.size()).mapToDouble(weight).sum();
      series.add(
          Block.Series.of(
              fit.family(),
              fit.best() ? "line" : "dashed",
              ranks,
              rank -> rank,
              rank -> scale * weight.applyAsDouble(rank)));
    }
    return new Block.Chart(
        "Popularity by rank",
        "A straight line is Zipf's law.",
        Block.Axis.log("rank", "number"),
        Block.Axis.log("sessions", "number"),
        series);
  }
}
