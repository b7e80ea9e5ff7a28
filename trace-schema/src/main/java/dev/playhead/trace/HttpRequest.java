package dev.playhead.trace;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A served GET that may be for media, before it is known what its URL names. It holds tokens, so it
 * is never stored in a table.
 *
 * @param timeMicros as logged
 * @param elapsedMicros how long before that the request began
 * @param url as logged, with its query
 * @param sent the bytes of the body, or 0 where the log does not tell
 * @param length its Content-Length, or 0
 * @param content CMCD's name for the title; the audio flag, duration, rate and bitrate are CMCD's
 *     too
 */
public record HttpRequest(
    long timeMicros,
    long elapsedMicros,
    String viewer,
    @Nullable String session,
    @Nullable String server,
    String host,
    String url,
    int status,
    long sent,
    long length,
    @Nullable Long rangeStart,
    @Nullable Boolean cacheHit,
    @Nullable String content,
    boolean audio,
    double durationSeconds,
    double rate,
    double bitrate,
    String format,
    int input,
    long line)
    implements LineOutcome {
  /**
   * The request at its place in the logs. {@code conceal} replaces the ids of viewers and sessions.
   */
  public HttpRequest at(
      String ownFormat, int ownInput, long ownLine, UnaryOperator<String> conceal) {
    return new HttpRequest(
        timeMicros,
        elapsedMicros,
        conceal.apply(viewer),
        session == null ? null : conceal.apply(session),
        server,
        host,
        url,
        status,
        sent,
        length,
        rangeStart,
        cacheHit,
        content,
        audio,
        durationSeconds,
        rate,
        bitrate,
        ownFormat,
        ownInput,
        ownLine);
  }

  public long startMicros() {
    return Math.max(0, timeMicros - elapsedMicros);
  }

  public String client() {
    return session != null ? session : viewer;
  }

  /** The best evidence of the object's size. */
  public long size() {
    return length > 0 ? length : sent;
  }
}
