package dev.playhead.characterize;

import dev.playhead.characterize.fit.Histogram;
import dev.playhead.row.HotspotRow;
import dev.playhead.workspace.TaskOutput;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.stream.IntStream;

/** What a task learns about its videos, beyond the rows that it writes. Findings add up. */
final class AudienceSums implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int MOST_HOTSPOTS = 100;

  final List<TaskOutput.Written> files = new ArrayList<>();
  final LongArrayList sessionsPerVideo = new LongArrayList();

  /** By step of the timeline. */
  final double[] playingSeconds;

  final double[] requests;
  final double[] workingSeconds;
  final double[] workingBytes;
  long seeks;
  long loops;
  double watchedSeconds;

  private final EnumMap<Metric, Histogram> histograms = new EnumMap<>(Metric.class);
  private final List<HotspotRow> hotspots = new ArrayList<>();

  AudienceSums(CoveredSteps steps) {
    playingSeconds = new double[steps.count()];
    requests = new double[steps.count()];
    workingSeconds = new double[steps.count()];
    workingBytes = new double[steps.count()];
  }

  Histogram of(Metric metric) {
    return histograms.computeIfAbsent(metric, Metric::histogram);
  }

  void offer(HotspotRow hotspot) {
    hotspots.add(hotspot);
    if (hotspots.size() > 10 * MOST_HOTSPOTS) {
      trim();
    }
  }

  List<HotspotRow> rankedHotspots() {
    trim();
    return IntStream.range(0, hotspots.size())
        .mapToObj(
            i -> {
              HotspotRow spot = hotspots.get(i);
              return new HotspotRow(
                  i + 1,
                  spot.video(),
                  spot.fromSeconds(),
                  spot.toSeconds(),
                  spot.replays(),
                  spot.views());
            })
        .toList();
  }

  void add(AudienceSums other) {
    files.addAll(other.files);
    sessionsPerVideo.addAll(other.sessionsPerVideo);
    for (int step = 0; step < requests.length; step++) {
      playingSeconds[step] += other.playingSeconds[step];
      requests[step] += other.requests[step];
      workingSeconds[step] += other.workingSeconds[step];
      workingBytes[step] += other.workingBytes[step];
    }
    seeks += other.seeks;
    loops += other.loops;
    watchedSeconds += other.watchedSeconds;
    other.histograms.forEach((metric, histogram) -> of(metric).add(histogram));
    other.hotspots.forEach(this::offer);
  }

  private void trim() {
    hotspots.sort(
        Comparator.comparingLong(HotspotRow::replays)
            .reversed()
            .thenComparing(HotspotRow::video)
            .thenComparingDouble(HotspotRow::fromSeconds));
    hotspots.subList(Math.min(MOST_HOTSPOTS, hotspots.size()), hotspots.size()).clear();
  }
}
