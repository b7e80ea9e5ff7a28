package dev.playhead.characterize;

import dev.playhead.row.LoopRow;
import dev.playhead.row.SeekRow;
import dev.playhead.row.SessionRow;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Play;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds one session's seeks and loops. A pass is the playback from one seek to the next. */
final class SessionAnalysis {
  private static final double SLIVER_SECONDS = 1e-4;

  private final AnalysisOutput study;
  private final VideoSums video;
  private final SegmentCounts segments;
  private final Play first;
  private final PlayedRanges played = new PlayedRanges();
  private final PlayedRanges replayed = new PlayedRanges();

  /** A sliver for each place at which a seek began a replay. */
  private final PlayedRanges returns = new PlayedRanges();

  private Play last;
  private long plays;
  private long openPlays;
  private long seeks;
  private long backwardSeeks;
  private long loops;
  private double watched;

  /** NaN until a play has an estimate. */
  private double stalled = Double.NaN;

  /** Time spent playing, in all and as of the last seek and the end of the last loop. */
  private double playing;

  private double playingAtSeek;
  private double playingAfterLoop;
  private PlayedRanges.@Nullable Range pass;
  private @Nullable SeekRow passSeek;
  private @Nullable LoopRow loop;

  SessionAnalysis(AnalysisOutput study, VideoSums video, Play first) {
    this.study = study;
    this.video = video;
    segments = video.segments;
    this.first = first;
    last = first;
  }

  void add(Play play) {
    if (plays++ > 0) {
      // Between plays rebuilt from requests lies only the error of the estimate.
      if (play.startTimeMicros() > last.endTimeMicros() && !play.rebuilt()) {
        study.measure(
            Metric.PAUSE_LENGTH, Micros.toSeconds(play.startTimeMicros() - last.endTimeMicros()));
      }
      if (play.followsSeek(last, study.options().rules())) {
        seek(
            new SeekRow(
                play.session(),
                play.video(),
                play.startTimeMicros(),
                last.toSeconds(),
                play.fromSeconds(),
                tidy(playing - playingAtSeek)));
      }
    }
    last = play;
    if (!Double.isNaN(play.stallSeconds())) {
      stalled = tidy(play.stallSeconds() + (Double.isNaN(stalled) ? 0 : stalled));
    }
    openPlays += play.open() ? 1 : 0;
    if (play.watchedSeconds() > 0) {
      watched += play.watchedSeconds();
      playing += play.watchedSeconds() / Math.abs(play.rate());
      PlayedRanges.Range played =
          new PlayedRanges.Range(
              Math.min(play.fromSeconds(), play.toSeconds()),
              Math.max(play.fromSeconds(), play.toSeconds()));
      pass = pass == null ? played : pass.hull(played);
    }
  }

  long backwardSeeks() {
    return backwardSeeks;
  }

  SessionRow finish() {
    double videoSeconds = video.entry.extentSeconds();
    SessionEdges edges =
        SessionEdges.of(
            first,
            last,
            study.options().log(),
            study.options().rules(),
            video.entry.lengthSeconds());
    endPass();
    endLoop();
    countSegments(edges);
    double duration =
        Micros.toSeconds(
            Objects.requireNonNullElse(last.stopTimeMicros(), last.endTimeMicros())
                - first.startTimeMicros());
    double share =
        videoSeconds > 0 && !Double.isNaN(first.fromSeconds())
            ? Math.min(1, tidy(watched) / videoSeconds)
            : Double.NaN;
    measure(edges, duration, share);
    return new SessionRow(
        first.session(),
        first.viewer(),
        first.video(),
        first.startTimeMicros(),
        duration,
        tidy(watched),
        share,
        plays,
        openPlays,
        seeks,
        loops,
        stalled);
  }

  private void countSegments(SessionEdges edges) {
    List<PlayedRanges.Range> all = played.within(0, Double.MAX_VALUE);
    segments.cover(SegmentCounts.SESSIONS, all);
    segments.cover(SegmentCounts.REPLAYERS, replayed.within(0, Double.MAX_VALUE));
    segments.cover(SegmentCounts.RETURNS, returns.within(0, Double.MAX_VALUE));
    if (!Double.isNaN(first.fromSeconds())) {
      segments.coverGaps(SegmentCounts.SKIPS, first.fromSeconds(), all);
    }
    if (!edges.cut() && last.watchedSeconds() > 0) {
      segments.markEnd(SegmentCounts.EXITS, last.toSeconds());
    }
  }

  private void measure(SessionEdges edges, double duration, double share) {
    double unlogged = edges.unloggedSeconds();
    study.findings().cutSessions += edges.cut() ? 1 : 0;
    if ((openPlays < plays || unlogged > 0) && !edges.joined()) {
      study.measure(Metric.SESSION_LENGTH, duration + unlogged, edges.cut());
      // A channel has no length of which to play a share.
      if (!video.traffic.live && !Double.isNaN(share)) {
        double extent = video.entry.extentSeconds();
        double unloggedShare = unlogged * Math.abs(last.rate()) / extent;
        study.measure(Metric.WATCHED_SHARE, Math.min(1, share + unloggedShare), edges.cut());
        video.completion.add(played.length() / extent + unloggedShare, edges.cut());
      }
    }
    study.measure(Metric.TIME_TO_SEEK, tidy(playing + unlogged - playingAtSeek), /* cut= */ true);
    study.measure(
        Metric.LOOP_INTERVAL, tidy(playing + unlogged - playingAfterLoop), /* cut= */ true);
  }

  /** Rounds to the microsecond, so that sums of decimal fractions read as they were written. */
  static double tidy(double seconds) {
    return Micros.toSeconds(Micros.of(seconds));
  }

  private void seek(SeekRow seek) {
    endPass();
    passSeek = seek;
    playingAtSeek = playing;
    seeks++;
    double distance = seek.toSeconds() - seek.fromSeconds();
    backwardSeeks += distance < 0 ? 1 : 0;
    study.seeks().accept(seek);
    study.measure(Metric.TIME_TO_SEEK, seek.interSeekSeconds());
    study.measure(Metric.INTER_SEEK, seek.interSeekSeconds());
    study.measure(distance < 0 ? Metric.SEEK_BACKWARD : Metric.SEEK_FORWARD, Math.abs(distance));
    segments.mark(SegmentCounts.SEEKS_OUT, seek.fromSeconds());
    segments.mark(SegmentCounts.SEEKS_IN, seek.toSeconds());
  }

  private void endPass() {
    List<PlayedRanges.Range> again =
        pass == null ? List.of() : played.within(pass.from(), pass.to());
    if (passSeek != null && passSeek.toSeconds() < passSeek.fromSeconds() && !again.isEmpty()) {
      PlayedRanges.Range all = again.get(0).hull(again.get(again.size() - 1));
      // The loop ends where the viewer turned back; what follows is playing on.
      countReturn(
          passSeek,
          all.from() < passSeek.fromSeconds()
              ? new PlayedRanges.Range(all.from(), Math.min(all.to(), passSeek.fromSeconds()))
              : all);
    } else {
      endLoop();
    }
    if (pass != null) {
      segments.cover(SegmentCounts.VIEWS, List.of(pass));
      segments.cover(SegmentCounts.REPLAYS, again);
      if (passSeek != null && !again.isEmpty() && again.get(0).from() <= pass.from()) {
        returns.add(pass.from(), pass.from() + SLIVER_SECONDS);
      }
      again.forEach(range -> replayed.add(range.from(), range.to()));
      played.add(pass.from(), pass.to());
      pass = null;
    }
  }

  private void countReturn(SeekRow seek, PlayedRanges.Range stretch) {
    PlayedRanges.Range running =
        loop == null ? null : new PlayedRanges.Range(loop.fromSeconds(), loop.toSeconds());
    if (loop != null
        && running != null
        && running.overlap(stretch) >= study.options().loopOverlap()) {
      PlayedRanges.Range both = running.hull(stretch);
      loop =
          new LoopRow(
              seek.session(),
              seek.video(),
              loop.timeMicros(),
              both.from(),
              both.to(),
              loop.repeats() + 1,
              loop.intervalSeconds());
    } else {
      endLoop();
      loop =
          new LoopRow(
              seek.session(),
              seek.video(),
              seek.timeMicros(),
              stretch.from(),
              stretch.to(),
              1,
              tidy(playingAtSeek - playingAfterLoop));
    }
    playingAfterLoop =
        Math.min(
            playing, playingAtSeek + (stretch.to() - seek.toSeconds()) / Math.abs(last.rate()));
  }

  private void endLoop() {
    if (loop != null) {
      loops++;
      study.loops().accept(loop);
      study.measure(Metric.LOOP_LENGTH, loop.toSeconds() - loop.fromSeconds());
      study.measure(Metric.LOOP_COUNT, (double) loop.repeats());
      study.measure(Metric.LOOP_INTERVAL, loop.intervalSeconds());
      loop = null;
    }
  }
}
