package dev.playhead.characterize;

import dev.playhead.replay.requests.Span;
import dev.playhead.row.SessionRow;
import dev.playhead.tasks.Groups;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Play;
import dev.playhead.trace.Rules;
import java.io.IOException;
import org.apache.commons.io.function.IOConsumer;
import org.jspecify.annotations.Nullable;

/** Analyses consecutive sessions of one video. They come in the order in which they started. */
final class VideoAnalysis implements Groups.Group<Play> {
  private final AnalysisOutput study;
  private final VideoSums sums;

  /** The length of the segments that players fetch. */
  private final double segmentSeconds;

  private final IOConsumer<VideoSums> receiver;
  private @Nullable SessionAnalysis session;

  VideoAnalysis(AnalysisOutput study, VideoTasks.Video video, IOConsumer<VideoSums> receiver) {
    this.study = study;
    segmentSeconds = video.segmentSeconds();
    this.receiver = receiver;
    sums = new VideoSums(video.entry(), video.traffic(), study.options().segmentSeconds());
  }

  @Override
  public void accept(Play play) {
    if (session == null || play.index() == 0) {
      endSession();
      sums.startSession(play, study);
      session = new SessionAnalysis(study, sums, play);
    }
    session.add(play);
    Rules rules = study.options().rules();
    sums.blocks += play.watchedSeconds() / (play.rebuilt() ? segmentSeconds : rules.blockSeconds());
    boolean placed = !Double.isNaN(play.fromSeconds());
    // A rebuilt play's requests are in the log, and are counted from there.
    int requests =
        play.rebuilt() || !placed
            ? 0
            : Span.of(play, rules.blockSeconds(), 1).mapToInt(Span::blocks).sum();
    long bytes = requests * rules.bytes(sums.entry.facts(), rules.blockSeconds());
    sums.playedBytes += bytes;
    study.findings().load.addPlay(play, requests, (double) bytes);
    if (placed) {
      spreadOverTime(play, requests);
    }
  }

  @Override
  public void finish() throws IOException {
    endSession();
    receiver.accept(sums);
  }

  private void endSession() {
    if (session != null) {
      SessionRow row = session.finish();
      study.sessions().accept(row);
      sums.endSession(row, session.backwardSeeks());
    }
  }

  /** Shares the play out among the steps of the timeline that it runs through. */
  private void spreadOverTime(Play play, int requests) {
    CoveredSteps steps = study.options().steps();
    AudienceSums findings = study.findings();
    long start = play.startTimeMicros();
    double duration = (double) (play.endTimeMicros() - start);

    for (int step = steps.at(start); step <= steps.at(play.endTimeMicros()); step++) {
      double from = duration == 0 ? 0 : Math.max(0, (steps.start(step) - start) / duration);
      double to = duration == 0 ? 1 : Math.min(1, (steps.end(step) - start) / duration);
      double low = Math.min(play.fromSeconds(), play.toSeconds());
      sums.workingSet(step)
          .add(low + from * play.watchedSeconds(), low + to * play.watchedSeconds());
      findings.playingSeconds[step] += (to - from) * duration / Micros.PER_SECOND;
      findings.requests[step] += (to - from) * requests;
    }
  }
}
