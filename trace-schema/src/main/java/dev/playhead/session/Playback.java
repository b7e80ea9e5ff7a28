package dev.playhead.session;

import dev.playhead.trace.Action;
import dev.playhead.trace.Event;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Rules;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A play in progress, and the latest point at which the log confirmed where it stood. */
final class Playback {
  private static final double[] FASTER_RATES = {1.25, 1.5, 1.75, 2};

  final long startMicros;
  double rate;
  final Action cause;
  final @Nullable String server;
  double fromSeconds;
  long knownMicros;
  double knownSeconds;

  private final Rules rules;
  private final double lengthSeconds;

  Playback(VideoContext video, long startMicros, double fromSeconds, double rate, Event cause) {
    this.startMicros = startMicros;
    this.rate = rate;
    this.cause = cause.action();
    server = cause.server();
    rules = video.rules;
    lengthSeconds = video.facts.lengthSeconds();
    retarget(fromSeconds);
  }

  void retarget(double seconds) {
    fromSeconds = seconds;
    confirm(startMicros, seconds);
  }

  void confirm(long timeMicros, double seconds) {
    knownMicros = timeMicros;
    knownSeconds = seconds;
  }

  boolean isConfirmed() {
    return knownMicros > startMicros;
  }

  /** Where elapsed time puts playback. */
  double expectedAt(long timeMicros) {
    return clamp(knownSeconds + Micros.toSeconds(timeMicros - knownMicros) * rate);
  }

  /** Keeps a position between the play's start and the video's end. */
  double clamp(double seconds) {
    return rate < 0
        ? Math.min(fromSeconds, Math.max(0, seconds))
        : Math.max(fromSeconds, seconds > lengthSeconds ? lengthSeconds : seconds);
  }

  /**
   * Whether playback can have stood there at that time. A position behind its start, or further on
   * than the clock allows, is a jump that went unlogged.
   */
  boolean canHaveReached(long timeMicros, double seconds) {
    double progress = (seconds - fromSeconds) * Math.signum(rate);
    return progress >= -rules.seekSeconds()
        && progress
            <= Micros.toSeconds(timeMicros - startMicros) * Math.abs(rate) + rules.seekSeconds();
  }

  /** The same for a heartbeat's position, which cannot lie behind the last. */
  boolean canFollow(long timeMicros, double seconds) {
    return (seconds - knownSeconds) * Math.signum(rate) >= -rules.seekSeconds()
        && canHaveReached(timeMicros, seconds);
  }

  /**
   * Where a log states no rate, a position that is too far on may be just what a player's faster
   * setting gives.
   */
  void guessRate(long timeMicros, double seconds) {
    double elapsed = Micros.toSeconds(timeMicros - startMicros);
    if (!canHaveReached(timeMicros, seconds)) {
      rate =
          Arrays.stream(FASTER_RATES)
              .filter(
                  faster ->
                      Math.abs(seconds - fromSeconds - faster * elapsed)
                          <= Math.min(rules.seekSeconds(), 0.1 * elapsed))
              .findFirst()
              .orElse(rate);
    }
  }

  /** When playback reaches the position. */
  long timeAt(double seconds) {
    return knownMicros + Math.max(0, Micros.of((seconds - knownSeconds) / rate));
  }

  /** When the video would end. */
  long endMicros() {
    return rate > 0 && Double.isNaN(lengthSeconds)
        ? knownMicros + Micros.of(rules.longestPlaySeconds())
        : timeAt(rate < 0 ? 0 : lengthSeconds);
  }
}
