package dev.playhead.trace;

import org.jspecify.annotations.Nullable;

/**
 * Playback without a break, at one rate.
 *
 * @param index counts the session's plays from 0
 * @param fromSeconds NaN where the log has no positions
 * @param open nothing closed the play, or it has no position, so it has no length
 * @param stopTimeMicros the logged stop that ended the session, on its last play
 * @param rebuilt inferred from requests, which are what a simulation replays instead
 * @param rejoins true where a viewer goes on as far behind a live stream as before, or after the
 *     segments that an advertisement replaced; else null
 * @param stallSeconds an estimate of the time spent waiting for video; NaN where the log does not
 *     tell
 * @param download true where much of a title was fetched far faster than it plays; else null
 */
public record Play(
    String session,
    String viewer,
    String video,
    int index,
    long startTimeMicros,
    long endTimeMicros,
    double fromSeconds,
    double toSeconds,
    double rate,
    boolean open,
    @Nullable Long stopTimeMicros,
    @Nullable String server,
    boolean rebuilt,
    @Nullable Boolean rejoins,
    double stallSeconds,
    @Nullable Boolean download) {
  /** One that does not rejoin a live stream, and of whose delivery nothing is known. */
  public Play(
      String session,
      String viewer,
      String video,
      int index,
      long startTimeMicros,
      long endTimeMicros,
      double fromSeconds,
      double toSeconds,
      double rate,
      boolean open,
      @Nullable Long stopTimeMicros,
      @Nullable String server,
      boolean rebuilt) {
    this(
        session,
        viewer,
        video,
        index,
        startTimeMicros,
        endTimeMicros,
        fromSeconds,
        toSeconds,
        rate,
        open,
        stopTimeMicros,
        server,
        rebuilt,
        null,
        Double.NaN,
        null);
  }

  /** Whether the viewer sought to get here from the session's play before. */
  public boolean followsSeek(Play earlier, Rules rules) {
    return rejoins == null && rules.isSeek(earlier.toSeconds, fromSeconds);
  }

  public double watchedSeconds() {
    return open ? 0 : Math.abs(toSeconds - fromSeconds);
  }

  public Play inSession(String name) {
    return new Play(
        name,
        viewer,
        video,
        index,
        startTimeMicros,
        endTimeMicros,
        fromSeconds,
        toSeconds,
        rate,
        open,
        stopTimeMicros,
        server,
        rebuilt,
        rejoins,
        stallSeconds,
        download);
  }

  public Play delivered(double stalledSeconds, boolean isDownload) {
    return new Play(
        session,
        viewer,
        video,
        index,
        startTimeMicros,
        endTimeMicros,
        fromSeconds,
        toSeconds,
        rate,
        open,
        stopTimeMicros,
        server,
        rebuilt,
        rejoins,
        stalledSeconds,
        isDownload ? true : null);
  }

  public Play stoppedAt(long micros) {
    return new Play(
        session,
        viewer,
        video,
        index,
        startTimeMicros,
        endTimeMicros,
        fromSeconds,
        toSeconds,
        rate,
        open,
        micros,
        server,
        rebuilt,
        rejoins,
        stallSeconds,
        download);
  }

  /** It lasts as long as that takes, but not beyond {@code latestMicros}. */
  public Play endingAt(double seconds, long latestMicros) {
    long end =
        Math.max(
            endTimeMicros,
            Math.min(latestMicros, startTimeMicros + Micros.of((seconds - fromSeconds) / rate)));
    return new Play(
        session,
        viewer,
        video,
        index,
        startTimeMicros,
        end,
        fromSeconds,
        seconds,
        rate,
        open,
        stopTimeMicros,
        server,
        rebuilt,
        rejoins,
        stallSeconds,
        download);
  }

  /** Sorts plays by video, then by session, then in their own order. */
  public long[] sessionOrder() {
    return new long[] {Digests.of(video), (long) SessionId.number(session) << 32 | index};
  }
}
