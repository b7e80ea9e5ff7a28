package dev.playhead.trace;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A served GET that may be for media, before it is known what its URL names. It holds tokens, so it
 * is never stored in a table.
 *
 * @param timeMicros as logged
 * @param elapsedMicros how long before that the request began
 * @param viewer the user's name, or else the address with the browser; empty if the log has neither
 * @param device where the viewer is a name, that with the address and the browser
 * @param robot a crawler or a health check made it
 * @param url as logged, with its query
 * @param sent the bytes of the body, or 0 where the log does not tell
 * @param length its Content-Length, or 0
 * @param content CMCD's name for the title; the fields from here to {@code startup} are CMCD's too
 */
public record HttpRequest(
    long timeMicros,
    long elapsedMicros,
    String viewer,
    @Nullable String device,
    @Nullable String session,
    boolean robot,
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
    @Nullable Boolean stall,
    @Nullable Boolean startup,
    String format,
    int input,
    long line)
    implements LineOutcome {

  /**
   * The request at its place in the logs. {@code conceal} replaces the ids of viewers and sessions.
   */
  public HttpRequest at(
      String ownFormat, int ownInput, long ownLine, UnaryOperator<String> conceal) {
    return copy(server, ownFormat, ownInput, ownLine, conceal);
  }

  public HttpRequest servedBy(String name) {
    return copy(name, format, input, line, UnaryOperator.identity());
  }

  public long startMicros() {
    return Math.max(0, timeMicros - elapsedMicros);
  }

  /** The narrowest id that the log gives for the player. */
  public String client() {
    return session != null ? session : device != null ? device : viewer;
  }

  /** The best evidence of the object's size. */
  public long size() {
    return length > 0 ? length : sent;
  }

  private HttpRequest copy(
      @Nullable String ownServer,
      String ownFormat,
      int ownInput,
      long ownLine,
      UnaryOperator<String> conceal) {
    return new HttpRequest(
        timeMicros,
        elapsedMicros,
        viewer.isEmpty() ? viewer : conceal.apply(viewer),
        device == null ? null : conceal.apply(device),
        session == null ? null : conceal.apply(session),
        robot,
        ownServer,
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
        stall,
        startup,
        ownFormat,
        ownInput,
        ownLine);
  }
}
