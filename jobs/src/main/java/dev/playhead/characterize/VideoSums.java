package dev.playhead.characterize;

import dev.playhead.row.PopularityRow;
import dev.playhead.row.SessionRow;
import dev.playhead.row.VideoRow;
import dev.playhead.trace.CatalogueEntry;
import dev.playhead.trace.Micros;
import it.unimi.dsi.fastutil.ints.Int2LongRBTreeMap;
import java.io.Serializable;
import java.util.TreeMap;

/** What a run of consecutive sessions of one video adds up to. */
final class VideoSums implements Serializable {
  private static final long serialVersionUID = 1;

  final CatalogueEntry entry;
  final SegmentCounts segments;
  double blocks;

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

  VideoSums(CatalogueEntry entry, double segmentSeconds) {
    this.entry = entry;
    segments = new SegmentCounts(segmentSeconds);
  }

  void startSession(long timeMicros, AnalysisOutput study) {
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
                delta));
    Hotspots hotspots = new Hotspots();
    segments.forEach(video, entry.lengthSeconds(), study.segments().andThen(hotspots));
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
    hotspots.forEach(findings::offer);
    findings.sessionsPerVideo.add(sessions);
    findings.seeks += seeks;
    findings.loops += loops;
    findings.watchedSeconds += watched;
  }

  private void measureGap(long nextStartMicros, AnalysisOutput study) {
    if (!study.options().log().hasGapBetween(lastStartMicros, nextStartMicros)) {
      study.measure(
          Metric.STREAM_GAP, Micros.toSeconds(Math.abs(nextStartMicros - lastStartMicros)));
    }
  }
}
