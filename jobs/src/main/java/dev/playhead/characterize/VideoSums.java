package dev.playhead.characterize;

import dev.playhead.row.PopularityRow;
import dev.playhead.row.SegmentRow;
import dev.playhead.row.SessionRow;
import dev.playhead.row.VideoRow;
import dev.playhead.trace.CatalogueEntry;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Play;
import it.unimi.dsi.fastutil.ints.Int2LongRBTreeMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;

/** What a run of consecutive sessions of one video adds up to. */
final class VideoSums implements Serializable {
  private static final long serialVersionUID = 1;

  final CatalogueEntry entry;
  final Traffic.OfVideo traffic;
  final SegmentCounts segments;
  final Completion completion = new Completion();
  double blocks;
  long playedBytes;

  private final LongOpenHashSet viewers = new LongOpenHashSet();

  /** By step of the timeline. */
  private final Int2LongRBTreeMap arrivals = new Int2LongRBTreeMap();

  private final TreeMap<Integer, PlayedRanges> workingSets = new TreeMap<>();
  private long firstStartMicros;
  private long lastStartMicros;
  private long sessions;
  private long seeks;
  private long backwardSeeks;
  private long loops;
  private double watched;

  VideoSums(CatalogueEntry entry, Traffic.OfVideo traffic, double segmentSeconds) {
    this.traffic = traffic;
    this.entry = entry;
    segments = new SegmentCounts(segmentSeconds);
  }

  void startSession(Play first, AnalysisOutput study) {
    long timeMicros = first.startTimeMicros();
    viewers.add(Digests.of(first.viewer()));
    if (sessions++ == 0) {
      firstStartMicros = timeMicros;
    } else {
      measureGap(timeMicros, study);
    }
    lastStartMicros = timeMicros;
    arrivals.mergeLong(study.options().steps().at(timeMicros), 1, Long::sum);
  }

  void endSession(SessionRow session, long backward) {
    seeks += session.seeks();
    backwardSeeks += backward;
    loops += session.loops();
    watched += session.watchedSeconds();
  }

  PlayedRanges workingSet(int step) {
    return workingSets.computeIfAbsent(step, unused -> new PlayedRanges());
  }

  /** Adds the sessions that follow these. */
  void append(VideoSums later, AnalysisOutput study) {
    measureGap(later.firstStartMicros, study);
    lastStartMicros = later.lastStartMicros;
    segments.add(later.segments);
    later
        .arrivals
        .int2LongEntrySet()
        .forEach(step -> arrivals.mergeLong(step.getIntKey(), step.getLongValue(), Long::sum));
    later.workingSets.forEach((step, ranges) -> workingSet(step).add(ranges));
    completion.add(later.completion);
    viewers.addAll(later.viewers);
    playedBytes += later.playedBytes;
    blocks += later.blocks;
    sessions += later.sessions;
    seeks += later.seeks;
    backwardSeeks += later.backwardSeeks;
    loops += later.loops;
    watched += later.watched;
  }

  /** Writes the video's rows, once these are all of its sessions. */
  void finish(AnalysisOutput study) {
    String video = entry.video();
    double delta =
        backwardSeeks == 0
            ? 0
            : backwardSeeks
                / Math.max((double) backwardSeeks, blocks - (seeks - backwardSeeks) - sessions);
    double[] shares = completion.shares();
    study
        .videos()
        .accept(
            new VideoRow(
                video,
                entry.title(),
                entry.lengthSeconds(),
                sessions,
                SessionAnalysis.tidy(watched),
                seeks,
                loops,
                delta,
                entry.course(),
                (long) viewers.size(),
                traffic.bytes + playedBytes,
                shares[0],
                shares[1],
                shares[2],
                shares[3],
                traffic.live,
                traffic.cmcd ? traffic.stalls : null));
    finishSegments(study);
    arrivals
        .int2LongEntrySet()
        .forEach(
            step ->
                study
                    .popularity()
                    .accept(
                        new PopularityRow(
                            study.options().steps().start(step.getIntKey()),
                            video,
                            step.getLongValue())));
    AudienceSums findings = study.findings();
    long bytesPerSecond = study.options().rules().bytes(entry.facts(), 1);
    workingSets.forEach(
        (step, ranges) -> {
          findings.workingSeconds[step] += ranges.length();
          findings.workingBytes[step] += ranges.length() * bytesPerSecond;
        });

    findings.sessionsPerVideo.add(sessions);
    findings.seeks += seeks;
    findings.loops += loops;
    findings.watchedSeconds += watched;
  }

  private void finishSegments(AnalysisOutput study) {
    List<SegmentRow> rows = new ArrayList<>();
    segments.forEach(entry.video(), entry.lengthSeconds(), rows::add);
    rows.stream()
        .filter(row -> row.views() + row.seeksIn() + row.seeksOut() > 0)
        .forEach(study.segments());
    // On a channel, a place is a time of day, at which people come and go for reasons of their own.
    for (Habit habit :
        traffic.live ? List.of(Habit.REPLAY) : List.of(Habit.REPLAY, Habit.SKIP, Habit.LEAVE)) {
      study
          .findings()
          .of(habit)
          .search(
              new SpotFinder(habit, rows, entry.extentSeconds(), study.options().segmentSeconds()));
    }
  }

  private void measureGap(long nextStartMicros, AnalysisOutput study) {
    if (!study.options().log().hasGapBetween(lastStartMicros, nextStartMicros)) {
      study.measure(
          Metric.STREAM_GAP, Micros.toSeconds(Math.abs(nextStartMicros - lastStartMicros)));
    }
  }
}
