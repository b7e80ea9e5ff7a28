package dev.playhead.workload;

import static java.util.Objects.requireNonNull;

import dev.playhead.trace.Action;
import dev.playhead.trace.EventBuilder;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Play;
import dev.playhead.trace.SessionId;
import dev.playhead.trace.VideoFacts;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One synthetic session, built step by step. Times and positions are whole milliseconds. */
public final class Viewing {
  /** Far more sessions than a slice ever has, so that numbers do not collide. */
  private static final int NUMBERS_PER_SLICE = 4 * Audience.SLICE_SESSIONS;

  private final VideoFacts video;
  private final int number;
  private final String session;
  private final String viewer;
  private final @Nullable String server;
  private final double rate;
  private final long horizonMicros;
  private final List<Play> plays = new ArrayList<>();
  private long timeMicros;
  private double position;
  private double watched;

  /** Playback is cut off at the horizon, as a real log is at its end. */
  public Viewing(
      VideoFacts video,
      int slice,
      int index,
      @Nullable String server,
      double rate,
      double startSeconds,
      double horizonSeconds) {
    number = slice * NUMBERS_PER_SLICE + index;
    this.video = video;
    this.server = server;
    this.rate = rate;
    session = SessionId.of(video.video(), number);
    viewer = "viewer-" + number;
    timeMicros = Audience.START_MICROS + micros(startSeconds);
    horizonMicros = Audience.START_MICROS + micros(horizonSeconds);
  }

  public VideoFacts video() {
    return video;
  }

  /** No other session of the audience has it. */
  public int number() {
    return number;
  }

  /** The last one carries the session's stop. */
  public List<Play> plays() {
    return plays;
  }

  public double position() {
    return position;
  }

  double watched() {
    return watched;
  }

  public boolean isAtEnd() {
    return position >= video.lengthSeconds();
  }

  public boolean isCutOff() {
    return timeMicros >= horizonMicros;
  }

  /** Plays that many seconds of the video, or as many as its end and the horizon allow. */
  public void play(double seconds) {
    double to =
        Math.min(
            video.lengthSeconds(),
            round(
                position + Math.min(seconds, Micros.toSeconds(horizonMicros - timeMicros) * rate)));
    if (to <= position) {
      timeMicros += isAtEnd() ? 0 : micros(0.001);
      return;
    }
    long end = timeMicros + Math.max(micros(0.001), micros((to - position) / rate));
    Play last = plays.isEmpty() ? null : plays.get(plays.size() - 1);
    boolean unbroken =
        last != null && last.endTimeMicros() == timeMicros && last.toSeconds() == position;
    Play first = unbroken ? plays.remove(plays.size() - 1) : null;
    plays.add(
        new Play(
            session,
            viewer,
            video.video(),
            plays.size(),
            first == null ? timeMicros : first.startTimeMicros(),
            end,
            first == null ? position : first.fromSeconds(),
            to,
            rate,
            false,
            null,
            server,
            false));
    watched += to - position;
    position = to;
    timeMicros = end;
  }

  public void jump(double toSeconds) {
    position = Math.max(0, Math.min(video.lengthSeconds(), round(toSeconds)));
  }

  public void pause(double seconds) {
    timeMicros += micros(seconds);
  }

  /** Stops, and hands the session over unless it played nothing. */
  public void finish(Consumer<Viewing> sessions) {
    if (!plays.isEmpty()) {
      Play last = plays.remove(plays.size() - 1);
      plays.add(last.stoppedAt(last.endTimeMicros()));
      sessions.accept(this);
    }
  }

  /** The events that a player would log for this session. */
  public void events(Consumer<EventBuilder> events) {
    Play last = null;
    for (Play play : plays) {
      boolean playing = last != null && last.endTimeMicros() == play.startTimeMicros();
      if (last != null && !playing) {
        events.accept(event(last.endTimeMicros(), Action.PAUSE, last.toSeconds()));
      }
      EventBuilder start =
          event(play.startTimeMicros(), playing ? Action.SEEK : Action.PLAY, play.fromSeconds());
      if (last == null) {
        start.rate(rate).length(video.lengthSeconds()).bitrate(video.bitrate());
      } else if (playing) {
        start.from(last.toSeconds());
      }
      events.accept(start);
      last = play;
    }
    events.accept(event(requireNonNull(last).endTimeMicros(), Action.STOP, last.toSeconds()));
  }

  private EventBuilder event(long micros, Action action, double seconds) {
    return new EventBuilder(micros, viewer, video.video(), action).position(seconds).server(server);
  }

  private static double round(double seconds) {
    return Math.round(seconds * 1000) / 1000.0;
  }

  private static long micros(double seconds) {
    return Math.round(seconds * 1000) * 1000;
  }
}
