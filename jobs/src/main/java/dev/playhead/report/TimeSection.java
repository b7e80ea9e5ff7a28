package dev.playhead.report;

import static java.util.Objects.requireNonNull;

import dev.playhead.row.PopularityRow;
import dev.playhead.row.TimelineRow;
import dev.playhead.row.VideoRow;
import dev.playhead.table.ViewingTables;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Units;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The audience over time. */
final class TimeSection {
  private static final Block.Axis TIME = Block.Axis.linear("time (UTC)", "time");
  private static final int POPULAR_VIDEOS = 6;
  private static final int MERGED_STEPS = 10;

  private TimeSection() {}

  static void add(Page page, List<VideoRow> videos) throws IOException {
    List<TimelineRow> steps = page.workspace.read(ViewingTables.TIMELINE);
    if (steps.isEmpty() || page.manifest.totals().requests() == 0) {
      return;
    }
    String note = "In steps of " + Units.formatDuration(steps.get(0).stepSeconds()) + ".";
    Block.Chart streams =
        new Block.Chart(
            "Concurrent streams",
            note,
            TIME,
            Block.Axis.linear("streams", "number"),
            List.of(
                series("mean", "area", steps, TimelineRow::meanStreams),
                series("peak", "line", steps, row -> (double) row.peakStreams())));
    Block.Chart requests =
        new Block.Chart(
            "Request rate",
            note,
            TIME,
            Block.Axis.linear("requests a second", "number"),
            List.of(series("requests", "area", steps, TimelineRow::requestRate)));
    Block.Chart workingSet =
        new Block.Chart(
            "Working set",
            "The distinct video played in a step. " + note,
            TIME,
            Block.Axis.linear("working set", "bytes"),
            List.of(series("working set", "area", steps, row -> (double) row.workingSetBytes())));
    boolean viewers = !videos.isEmpty();
    List<Block.Chart> charts =
        viewers
            ? List.of(
                streams,
                requests,
                workingSet,
                popularity(page, videos.stream().limit(POPULAR_VIDEOS).toList(), steps))
            : List.of(requests);
    page.section(
        "Time",
        Page.choice(
            "Show",
            charts.stream()
                .map(chart -> new Block.Alternative(chart.title(), List.of(chart)))
                .toList()));
    if (viewers) {
      page.tile(
          Units.formatCount(steps.stream().mapToLong(TimelineRow::peakStreams).max().orElse(0)),
          "streams at the peak");
    }
  }

  private static Block.Chart popularity(Page page, List<VideoRow> videos, List<TimelineRow> steps)
      throws IOException {
    double seconds = MERGED_STEPS * steps.get(0).stepSeconds();
    long origin = steps.get(0).timeMicros();
    Map<String, double[]> arrivals =
        videos.stream()
            .collect(
                Collectors.toMap(
                    VideoRow::video,
                    video ->
                        new double
                            [(int)
                                    ((steps.get(steps.size() - 1).timeMicros() - origin)
                                        / Micros.of(seconds))
                                + 1]));
    Set<String> wanted = Set.copyOf(arrivals.keySet());
    for (PopularityRow row :
        page.scans.select(ViewingTables.POPULARITY, row -> wanted.contains(row.video()))) {
      requireNonNull(arrivals.get(row.video()))[
              (int) ((row.timeMicros() - origin) / Micros.of(seconds))] +=
          row.sessions();
    }
    return new Block.Chart(
        "Popularity over time",
        "The most watched videos, in steps of " + Units.formatDuration(seconds) + ".",
        TIME,
        Block.Axis.linear("sessions started", "number"),
        videos.stream()
            .map(
                video -> {
                  double[] counts = requireNonNull(arrivals.get(video.video()));
                  return Block.Series.of(
                      Page.name(video),
                      "line",
                      IntStream.range(0, counts.length).boxed().toList(),
                      i -> origin / 1000.0 + 1000 * seconds * i,
                      i -> counts[i]);
                })
            .toList());
  }

  private static Block.Series series(
      String name, String style, List<TimelineRow> steps, ToDoubleFunction<TimelineRow> value) {
    return Block.Series.of(name, style, steps, row -> row.timeMicros() / 1000.0, value);
  }
}
