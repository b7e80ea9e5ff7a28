package dev.playhead.session;

import static java.util.Objects.requireNonNull;

import dev.playhead.trace.Event;
import dev.playhead.trace.Play;
import org.jspecify.annotations.Nullable;

/** Numbers one viewer's sessions and plays. It holds back the last play until its fate is known. */
final class SessionWriter {
  private final VideoContext video;
  private final String viewer;
  private @Nullable String session;
  private @Nullable Play held;
  private int plays;
  private boolean rejoining;

  SessionWriter(VideoContext video, String viewer) {
    this.video = video;
    this.viewer = viewer;
  }

  /** Starts a session unless one is running. */
  String open(Event cause) {
    if (session == null) {
      session = video.nextSession(cause);
    }
    return session;
  }

  @Nullable Play last() {
    return held;
  }

  void add(
      long startMicros,
      long endMicros,
      double fromSeconds,
      double toSeconds,
      double rate,
      boolean open,
      @Nullable String server,
      boolean rebuilt) {
    flush();
    held =
        new Play(
            requireNonNull(session),
            viewer,
            video.facts.video(),
            plays++,
            startMicros,
            endMicros,
            fromSeconds,
            toSeconds,
            rate,
            open,
            null,
            server,
            rebuilt,
            rejoining ? true : null,
            Double.NaN,
            null);
    rejoining = false;
  }

  /** Adds what the requests of the last play show of its delivery. */
  void delivered(double stallSeconds, boolean download) {
    held = requireNonNull(held).delivered(stallSeconds, download);
  }

  /** The next play rejoins a live stream. */
  void rejoin() {
    rejoining = true;
  }

  /** Corrects where the last play ended. */
  void amend(double toSeconds, long latestMicros) {
    held = held == null ? null : held.endingAt(toSeconds, latestMicros);
  }

  void stop(long timeMicros) {
    held = held == null ? null : held.stoppedAt(timeMicros);
    end();
  }

  void end() {
    flush();
    session = null;
    plays = 0;
  }

  private void flush() {
    if (held != null) {
      video.listener.play(held);
      held = null;
    }
  }
}
