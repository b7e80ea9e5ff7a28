package dev.playhead.session;

import dev.playhead.trace.Action;
import dev.playhead.trace.Event;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Play;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Follows one viewer's player through its events, and writes the plays that they imply. */
final class Player {
  /** Events this close together tell of one jump, in the formats that log it as several. */
  private static final long SETTLE_MICROS = Micros.PER_SECOND;

  /** A slow player's events may lie this far apart, and are then known by their positions. */
  private static final long SLOW_SEEK_MICROS = 15 * Micros.PER_SECOND;

  private static final long LONG_AGO = Long.MIN_VALUE / 2;

  private final VideoContext video;
  private final SessionWriter writer;
  private @Nullable Playback playback;
  private @Nullable Playback lastClosed;

  /** The last event, if it was a heartbeat with a position while nothing played. */
  private @Nullable Event idleHeartbeat;

  private double position;
  private double rate = 1;
  private boolean rateLogged;

  /** Where playback stood before the last event, if that was a seek. */
  private double leftSeconds = Double.NaN;

  private long lastEventMicros;
  private long lastSeekMicros = LONG_AGO;
  private long amendableMicros = LONG_AGO;

  Player(VideoContext video, String viewer) {
    this.video = video;
    writer = new SessionWriter(video, viewer);
  }

  /** Whether the session is over, whatever comes at that time. */
  boolean isGone(long timeMicros) {
    return timeMicros - video.idleMicros > activeUntilMicros();
  }

  long activeUntilMicros() {
    return Math.max(lastEventMicros, playback == null ? 0 : playback.endMicros());
  }

  void accept(Event event) {
    Event earlierHeartbeat = idleHeartbeat;
    idleHeartbeat = null;
    lastEventMicros = Math.max(lastEventMicros, event.timeMicros());
    rateLogged |= !Double.isNaN(event.rate());
    if (event.action() == Action.LOAD) {
      rate = playback == null && !Double.isNaN(event.rate()) ? event.rate() : rate;
      return;
    }
    if (playback == null && earlierHeartbeat != null && event.action() == Action.HEARTBEAT) {
      resumeIfMoving(earlierHeartbeat, event);
    }
    boolean stale = isStalePlay(event);
    leftSeconds =
        event.action() != Action.SEEK
            ? Double.NaN
            : !Double.isNaN(event.fromSeconds())
                ? event.fromSeconds()
                : playback == null ? position : playback.expectedAt(event.timeMicros());
    if ((stale && playback != null)
        || (event.isLoose() && absorbsEcho(event))
        || continues(event)) {
      return;
    }
    boolean playing = close(event);
    Play last = writer.last();
    if (last != null
        && (last.open() || event.timeMicros() - last.endTimeMicros() > video.idleMicros)) {
      writer.end();
      playing = false;
    }
    act(event, playing, stale);
  }

  void finish() {
    abandon();
    writer.end();
  }

  /** Whether it is a play that follows a seek, and still carries the position from before it. */
  private boolean isStalePlay(Event event) {
    long since = event.timeMicros() - lastSeekMicros;
    double beyond = event.positionSeconds() - leftSeconds;
    return event.isLoose()
        && event.action() == Action.PLAY
        && ((since <= SETTLE_MICROS && (playback == null || playback.cause == Action.SEEK))
            || (since <= SLOW_SEEK_MICROS && Math.abs(beyond) <= video.rules.seekSeconds()));
  }

  private void act(Event event, boolean playing, boolean stale) {
    position = stale || Double.isNaN(event.positionSeconds()) ? position : event.positionSeconds();
    rate = Double.isNaN(event.rate()) ? rate : event.rate();
    switch (event.action()) {
      case PLAY -> start(event, event);
      case SEEK, RATE, HEARTBEAT -> {
        lastSeekMicros = event.action() == Action.SEEK ? event.timeMicros() : lastSeekMicros;
        if (Objects.requireNonNullElse(event.playing(), playing)) {
          start(event, event);
        } else if (event.action() == Action.HEARTBEAT && !Double.isNaN(event.positionSeconds())) {
          idleHeartbeat = event;
        }
      }
      case STOP -> {
        writer.stop(event.timeMicros());
        position = 0;
        rate = 1;
      }
      case VIEW -> view(event);
      default -> {}
    }
  }

  /** Takes in an event that only repeats or corrects the jump just made. */
  private boolean absorbsEcho(Event event) {
    boolean seek = event.action() == Action.SEEK;
    // The pause or play that came first already carried the seek's target.
    boolean late =
        seek
            && Math.abs(
                    event.positionSeconds() - (playback == null ? position : playback.fromSeconds))
                <= video.rules.seekSeconds();
    if (seek
        && lastClosed != null
        && event.timeMicros() - amendableMicros <= (late ? SLOW_SEEK_MICROS : SETTLE_MICROS)
        && lastClosed.canHaveReached(amendableMicros, event.fromSeconds())) {
      writer.amend(lastClosed.clamp(event.fromSeconds()), amendableMicros);
      amendableMicros = LONG_AGO;
    }
    boolean repeated =
        late
            && playback != null
            && playback.cause == Action.PLAY
            && !Double.isNaN(event.fromSeconds())
            && !playback.canHaveReached(event.timeMicros(), event.fromSeconds());
    if (playback == null
        || event.timeMicros() - playback.startMicros
            > (repeated ? SLOW_SEEK_MICROS : SETTLE_MICROS)) {
      return false;
    }
    if (seek) {
      playback.retarget(event.positionSeconds());
    }
    return seek || (event.action() == Action.PLAY && playback.cause == Action.SEEK);
  }

  /** Takes in a heartbeat, or a rate that is none new, that finds playback where it should be. */
  private boolean continues(Event event) {
    if (playback == null
        || (event.action() != Action.HEARTBEAT && event.action() != Action.RATE)
        || (!Double.isNaN(event.rate()) && event.rate() != rate)) {
      return false;
    }
    double expected = playback.expectedAt(event.timeMicros());
    double reported = Double.isNaN(event.positionSeconds()) ? expected : event.positionSeconds();
    if (reported == playback.knownSeconds
        ? expected != reported || event.timeMicros() > playback.knownMicros
        : video.rules.isSeek(expected, reported)
            || !playback.canHaveReached(event.timeMicros(), reported)) {
      return false;
    }
    playback.confirm(Math.min(event.timeMicros(), playback.endMicros()), playback.clamp(reported));
    return true;
  }

  /** Heartbeats that move forward show playback whose start was not logged. */
  private void resumeIfMoving(Event earlier, Event event) {
    Playback candidate =
        new Playback(video, earlier.timeMicros(), earlier.positionSeconds(), rate, earlier);
    if (!rateLogged) {
      candidate.guessRate(event.timeMicros(), event.positionSeconds());
    }
    if (event.positionSeconds() != earlier.positionSeconds()
        && candidate.canFollow(event.timeMicros(), event.positionSeconds())) {
      start(earlier, event);
    }
  }

  /** Ends the play in progress at the event. Returns whether the player was still playing. */
  private boolean close(Event event) {
    Playback play = playback;
    if (play == null) {
      return false;
    }
    boolean starts = event.action() == Action.PLAY || event.action() == Action.VIEW;
    double stood =
        starts || event.action() == Action.SEEK ? event.fromSeconds() : event.positionSeconds();
    // With no length to go by, a new start after a long silence is a viewer who left and came back.
    if (starts
        && Double.isNaN(stood)
        && Double.isNaN(video.facts.lengthSeconds())
        && event.timeMicros() - play.knownMicros > video.idleMicros) {
      finish();
      return false;
    }
    if (!rateLogged) {
      play.guessRate(event.timeMicros(), stood);
    }
    boolean heartbeat = event.action() == Action.HEARTBEAT;
    boolean trusted =
        heartbeat
            ? play.canFollow(event.timeMicros(), stood)
            : play.canHaveReached(event.timeMicros(), stood);
    position = trusted ? play.clamp(stood) : play.expectedAt(event.timeMicros());
    // Clocks and positions never agree exactly, and a small difference is no pause.
    boolean stalled =
        event.timeMicros() - play.timeAt(position) > Micros.of(video.rules.seekSeconds());
    write(play, stalled ? play.timeAt(position) : event.timeMicros(), position, false);
    amendableMicros = event.action() == Action.SEEK ? LONG_AGO : event.timeMicros();
    return !(heartbeat && position == play.knownSeconds && (trusted || Double.isNaN(stood)));
  }

  /** Ends a play that nothing closes: at its last heartbeat, or else as open. */
  private void abandon() {
    if (playback != null) {
      write(playback, playback.knownMicros, playback.knownSeconds, !playback.isConfirmed());
    }
  }

  private void view(Event event) {
    Play last = writer.last();
    if (last != null
        && last.endTimeMicros() - event.timeMicros() > Micros.of(video.rules.seekSeconds())) {
      writer.end();
    }
    Playback play =
        new Playback(
            video,
            event.timeMicros(),
            Double.isNaN(event.positionSeconds()) ? 0 : position,
            Double.isNaN(event.rate()) ? 1 : rate,
            event);
    position =
        Math.min(
            Event.LONGEST_SECONDS,
            play.expectedAt(event.timeMicros() + Micros.of(event.durationSeconds())));
    lastEventMicros = Math.max(lastEventMicros, play.timeAt(position));
    var unused = writer.open(event);
    write(play, play.timeAt(position), position, false);
  }

  /** Playback starts at the first event, which the second may be the first to show. */
  private void start(Event cause, Event shownBy) {
    var unused = writer.open(shownBy);
    playback = new Playback(video, cause.timeMicros(), position, rate, cause);
  }

  private void write(Playback play, long endMicros, double toSeconds, boolean open) {
    writer.add(
        play.startMicros,
        endMicros,
        play.fromSeconds,
        toSeconds,
        play.rate,
        open,
        play.server,
        false);
    lastClosed = play;
    playback = null;
  }
}
