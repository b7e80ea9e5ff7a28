package dev.playhead.report;

import static java.util.Objects.requireNonNull;

import dev.playhead.row.LoadRow;
import dev.playhead.row.PopularityRow;
import dev.playhead.row.TimelineRow;
import dev.playhead.row.VideoRow;
import dev.playhead.table.ViewingTables;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Units;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The audience over time. */
final class TimeSection {
  private static final Block.Axis TIME = Block.Axis.linear("time", "time");
  private static final int POPULAR_VIDEOS = 5;
  private static final int MERGED_STEPS = 10;

  /** Of 53 weeks. */
  private static final int MOST_QUARTERS = 53 * 7 * 96;

  private TimeSection() {}

  static void add(Page page, List<VideoRow> videos) throws IOException {
    List<TimelineRow> all = page.workspace.read(ViewingTables.TIMELINE);
    if (all.isEmpty() || page.manifest.totals().requests() == 0) {
      return;
    }
    List<TimelineRow> steps = busiestPart(all);
    String note =
        "In steps of "
            + Units.formatDuration(steps.get(0).stepSeconds())
            + "."
            + (steps.size() < all.size()
                ? " Of the parts between the log's long gaps, this is the busiest."
                : "");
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
    List<Block> blocks =
        new ArrayList<>(
            Page.choice(
                "Over time",
                charts.stream()
                    .map(chart -> new Block.Alternative(chart.title(), List.of(chart)))
                    .toList()));
    List<LoadRow> load = page.workspace.read(ViewingTables.LOAD);
    blocks.addAll(week(page, load, viewers));
    blocks.addAll(PeriodComparison.of(page, load));
    page.section("Load", blocks);
    TimelineRow peak = Collections.max(all, Comparator.comparingLong(TimelineRow::peakStreams));
    if (peak.peakStreams() > 0) {
      page.findings.add(
          "The load peaks at "
              + Units.formatCount(peak.peakStreams(), "stream")
              + ", around "
              + page.time(peak.timeMicros())
              + ".");
    }
  }

  /** A gap far longer than the log, as from one line of 1970, would leave a chart nearly empty. */
  private static List<TimelineRow> busiestPart(List<TimelineRow> steps) {
    double longest = 5 * steps.size() * steps.get(0).stepSeconds();
    List<List<TimelineRow>> parts = new ArrayList<>();
    for (int i = 0; i < steps.size(); i++) {
      if (i == 0
          || Micros.toSeconds(steps.get(i).timeMicros() - steps.get(i - 1).timeMicros())
              > longest) {
        parts.add(new ArrayList<>());
      }
      parts.get(parts.size() - 1).add(steps.get(i));
    }
    return Collections.max(
        parts,
        Comparator.comparingDouble(
            part -> part.stream().mapToDouble(TimelineRow::requestRate).sum()));
  }

  private static List<Block> week(Page page, List<LoadRow> all, boolean viewers) {
    if (all.stream().mapToDouble(LoadRow::coveredSeconds).sum() < 3600 || !page.hasDates()) {
      return List.of();
    }
    List<LoadRow> load =
        page.first(
            MOST_QUARTERS,
            all.stream().sorted(Comparator.comparingLong(LoadRow::timeMicros).reversed()).toList(),
            "quarters of an hour in the table load, the latest");
    Function<ToDoubleFunction<LoadRow>, List<Long>> column =
        value -> load.stream().map(row -> Math.round(value.applyAsDouble(row))).toList();
    List<Block.Measure> measures =
        List.of(
            new Block.Measure("Streams", "number", column.apply(LoadRow::playingSeconds)),
            new Block.Measure("Traffic", "bandwidth", column.apply(LoadRow::bytes)),
            new Block.Measure("Requests a second", "number", column.apply(LoadRow::requests)));
    return List.of(
        new Block.Week(
            column.apply(row -> Micros.toSeconds(row.timeMicros()) / 900),
            column.apply(LoadRow::coveredSeconds),
            measures.subList(viewers ? 0 : 1, measures.size())));
  }

  private static Block.Chart popularity(Page page, List<VideoRow> videos, List<TimelineRow> steps)
      throws IOException {
    double seconds = MERGED_STEPS * steps.get(0).stepSeconds();
    long[] starts = steps.stream().mapToLong(TimelineRow::timeMicros).toArray();
    Map<String, double[]> arrivals =
        videos.stream()
            .collect(
                Collectors.toMap(
                    VideoRow::video, video -> new double[(starts.length - 1) / MERGED_STEPS + 1]));
    Set<String> wanted = Set.copyOf(arrivals.keySet());
    for (PopularityRow row :
        page.scans.select(
            ViewingTables.POPULARITY,
            row ->
                wanted.contains(row.video())
                    && Arrays.binarySearch(starts, row.timeMicros()) >= 0)) {
      requireNonNull(arrivals.get(row.video()))[
              Arrays.binarySearch(starts, row.timeMicros()) / MERGED_STEPS] +=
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
                      Page.fullSteps(IntStream.range(0, counts.length).boxed().toList()),
                      i -> starts[i * MERGED_STEPS] / 1000.0,
                      i -> counts[i]);
                })
            .toList());
  }

  private static Block.Series series(
      String name, String style, List<TimelineRow> steps, ToDoubleFunction<TimelineRow> value) {
    return Block.Series.of(
        name, style, Page.fullSteps(steps), row -> row.timeMicros() / 1000.0, value);
  }
}
