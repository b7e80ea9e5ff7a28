package dev.playhead.characterize;

import dev.playhead.characterize.fit.Histogram;
import dev.playhead.workspace.TaskOutput;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;

/** What a task learns about its videos, beyond the rows that it writes. Findings add up. */
final class AudienceSums implements Serializable {
  private static final long serialVersionUID = 1;

  final List<TaskOutput.Written> files = new ArrayList<>();
  final LongArrayList sessionsPerVideo = new LongArrayList();

  /** By step of the timeline. */
  final double[] playingSeconds;

  final double[] requests;
  final double[] workingSeconds;
  final double[] workingBytes;
  final LoadSums load = new LoadSums();
  long cutSessions;
  long seeks;
  long loops;
  double watchedSeconds;

  private final EnumMap<Metric, Histogram> histograms = new EnumMap<>(Metric.class);
  private final EnumMap<Habit, Spots> spots = new EnumMap<>(Habit.class);

  AudienceSums(CoveredSteps steps) {
    playingSeconds = new double[steps.count()];
    requests = new double[steps.count()];
    workingSeconds = new double[steps.count()];
    workingBytes = new double[steps.count()];
  }

  Histogram of(Metric metric) {
    return histograms.computeIfAbsent(metric, Metric::histogram);
  }

  Spots of(Habit habit) {
    return spots.computeIfAbsent(habit, Spots::new);
  }

  void add(AudienceSums other) {
    load.add(other.load);
    cutSessions += other.cutSessions;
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
    other.spots.forEach((habit, theirs) -> of(habit).add(theirs));
  }
}
