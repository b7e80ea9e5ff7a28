package dev.playhead.workload.adaptive;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * A request as the server logs it, and from {@code viewer} on, the truth about it.
 *
 * @param timeMicros when it ended
 * @param url the path and the query
 * @param range the Range header, as in {@code bytes=0-799}
 * @param bytes the bytes sent, which are fewer than {@code objectBytes} if the transfer was aborted
 * @param viewer each has one session
 * @param index counts the viewer's requests from 0
 * @param object equal for two requests exactly if they ask for the same bytes
 * @param rendition null for a master playlist
 * @param positionSeconds where the segment begins in its title or channel; NaN for other files
 * @param afterSeek the first request for video after a seek that left the buffer
 */
public record LoggedRequest(
    long timeMicros,
    long startMicros,
    String client,
    String agent,
    String host,
    String url,
    @Nullable String range,
    long bytes,
    int viewer,
    int index,
    Kind kind,
    String object,
    long objectBytes,
    String title,
    @Nullable String rendition,
    double positionSeconds,
    double durationSeconds,
    boolean afterSeek) {

  static final Comparator<LoggedRequest> LOG_ORDER =
      Comparator.comparingLong(LoggedRequest::timeMicros)
          .thenComparingInt(LoggedRequest::viewer)
          .thenComparingInt(LoggedRequest::index);

  /** What was asked for. */
  public enum Kind {
    MASTER,
    PLAYLIST,
    INIT,
    VIDEO,
    AUDIO;

    public boolean isSegment() {
      return this == VIDEO || this == AUDIO;
    }
  }

  public int status() {
    return range == null ? 200 : 206;
  }
}
