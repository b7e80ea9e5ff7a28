package dev.playhead.characterize;

import dev.playhead.trace.Micros;
import dev.playhead.trace.Play;
import dev.playhead.trace.Rules;

/**
 * Whether the log holds a session whole.
 *
 * @param joined whether it was under way when the log began, so its length is only a remainder
 * @param cut whether it was still going when the log ended
 * @param unloggedSeconds for how long the last play, which nothing closed, ran until then
 */
record SessionEdges(boolean joined, boolean cut, double unloggedSeconds) {
  /** A player that is under way asks for a segment within this many segments' time. */
  private static final int SEGMENTS = 2;

  /**
   * @param lengthSeconds of the video, or NaN
   */
  static SessionEdges of(Play first, Play last, Coverage log, Rules rules, double lengthSeconds) {
    boolean joined =
        first.rebuilt()
            && first.fromSeconds() > 0
            && Micros.toSeconds(first.startTimeMicros() - log.startOf(first.startTimeMicros()))
                < SEGMENTS * rules.segmentSeconds();
    double silence = Micros.toSeconds(log.endOf(last.startTimeMicros()) - last.endTimeMicros());
    if (last.stopTimeMicros() != null || last.toSeconds() >= lengthSeconds) {
      return new SessionEdges(joined, false, 0);
    }
    if (!last.open() || last.rebuilt()) {
      // Players that go on are heard of at least as often as their buffer runs out.
      return new SessionEdges(joined, silence <= rules.bufferSeconds(), 0);
    }
    double longest =
        Double.isNaN(lengthSeconds)
            ? rules.longestPlaySeconds()
            : (lengthSeconds - last.fromSeconds()) / Math.abs(last.rate());
    return silence < longest
        ? new SessionEdges(joined, true, silence)
        : new SessionEdges(joined, false, 0);
  }
}
