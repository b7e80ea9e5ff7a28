package dev.playhead.characterize;

import dev.playhead.replay.requests.Span;
import dev.playhead.row.PopularityRow;
import dev.playhead.row.SessionRow;
import dev.playhead.row.VideoRow;
import dev.playhead.tasks.Groups;
import dev.playhead.trace.CatalogueEntry;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Play;
import dev.playhead.trace.Rules;
import dev.playhead.workspace.TimeSteps;
import it.unimi.dsi.fastutil.ints.Int2LongRBTreeMap;
import it.unimi.dsi.fastutil.ints.Int2LongSortedMap;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Adds up the sessions of one video. They come in the order in which they started. */
final class VideoAnalysis implements Groups.Group<Play> {
  private final AnalysisOutput study;
  private final CatalogueEntry entry;
  private final SegmentCounts segments;
  private final Int2LongSortedMap arrivals = new Int2LongRBTreeMap();
  private final Map<Integer, PlayedRanges> workingSets = new HashMap<>();
  private @Nullable SessionAnalysis session;
  private long lastStartMicros;
  private long sessions;
  private long seeks;
  private long backwardSeeks;
  private long loops;
  private double watched;
  private double blocks;

  VideoAnalysis(AnalysisOutput study, CatalogueEntry entry) {
    this.study = study;
    this.entry = entry;
    segments = new SegmentCounts(study.options().segmentSeconds());
  }

  @Override
  public void accept(Play play) {
    if (session == null || play.index() == 0) {
      endSession();
      if (sessions++ > 0) {
        study.measure(
            Metric.STREAM_GAP,
            Micros.toSeconds(Math.abs(play.startTimeMicros() - lastStartMicros)));
      }
      lastStartMicros = play.startTimeMicros();
      arrivals.mergeLong(study.options().steps().at(lastStartMicros), 1, Long::sum);
      session = new SessionAnalysis(study, segments, play);
    }
    session.add(play);
    Rules rules = study.options().rules();
    blocks +=
        play.watchedSeconds() / (play.rebuilt() ? rules.segmentSeconds() : rules.blockSeconds());
    if (!Double.isNaN(play.fromSeconds())) {
      spreadOverTime(play, rules);
    }
  }

  @Override
  public void finish() {
    endSession();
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
    hotspots.forEach(findings::offer);
    findings.sessionsPerVideo.add(sessions);
    findings.seeks += seeks;
    findings.loops += loops;
    findings.watchedSeconds += watched;
  }

  private void endSession() {
    if (session != null) {
      SessionRow row = session.finish(entry.extentSeconds());
      study.sessions().accept(row);
      seeks += row.seeks();
      backwardSeeks += session.backwardSeeks();
      loops += row.loops();
      watched += row.watchedSeconds();
    }
  }

  /** Shares the play out among the steps of the timeline that it runs through. */
  private void spreadOverTime(Play play, Rules rules) {
    TimeSteps steps = study.options().steps();
    AudienceSums findings = study.findings();
    long start = play.startTimeMicros();
    double duration = (double) (play.endTimeMicros() - start);
    long bytesPerSecond = rules.bytes(entry.facts(), 1);
    int requests =
        play.rebuilt() ? 0 : Span.of(play, rules.blockSeconds(), 1).mapToInt(Span::blocks).sum();
    for (int step = steps.at(start); step <= steps.at(play.endTimeMicros()); step++) {
      double from = duration == 0 ? 0 : Math.max(0, (steps.start(step) - start) / duration);
      double to = duration == 0 ? 1 : Math.min(1, (steps.start(step + 1) - start) / duration);
      double low = Math.min(play.fromSeconds(), play.toSeconds());
      double fresh =
          workingSets
              .computeIfAbsent(step, unused -> new PlayedRanges())
              .add(low + from * play.watchedSeconds(), low + to * play.watchedSeconds());
      findings.playingSeconds[step] += (to - from) * duration / Micros.PER_SECOND;
      findings.requests[step] += (to - from) * requests;
      findings.workingSeconds[step] += fresh;
      findings.workingBytes[step] += fresh * bytesPerSecond;
    }
  }
}
