package dev.playhead.trace;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The facts of one HTTP line, before it is known what its URL names. It holds tokens, so it is
 * never stored in a table.
 *
 * @param timeMicros when it ended, or as logged where the time taken is unknown
 * @param elapsedMicros how long before that the request began, or {@link #UNKNOWN}
 * @param number with the form's stem, the URL and its query as they were logged; see {@link Stems}
 * @param sent the bytes of the body, or {@link #UNKNOWN}
 * @param length its Content-Length, or 0
 */
public record HttpRequest(
    RequestForm form,
    long timeMicros,
    long elapsedMicros,
    long number,
    long sent,
    long length,
    @Nullable Long rangeStart,
    long line)
    implements LineOutcome {
  public static final long UNKNOWN = -1;

  /**
   * The request at its place in the logs. {@code conceal} replaces the ids of viewers and sessions.
   */
  public HttpRequest at(String format, int input, long newLine, UnaryOperator<String> conceal) {
    return new HttpRequest(
        form.at(format, input, conceal),
        timeMicros,
        elapsedMicros,
        number,
        sent,
        length,
        rangeStart,
        newLine);
  }

  public HttpRequest with(RequestForm other) {
    return new HttpRequest(
        other, timeMicros, elapsedMicros, number, sent, length, rangeStart, line);
  }

  public String url() {
    return Stems.url(form.stem(), number);
  }

  public long startMicros() {
    return Math.max(0, timeMicros - Math.max(0, elapsedMicros));
  }

  public String client() {
    return form.client();
  }

  /** The best evidence of the response's size, or 0. */
  public long size() {
    return length > 0 ? length : Math.max(0, sent);
  }

  /** The bytes that it asked for. Of a range only what was sent was read. */
  public long bytes() {
    return form.status() == 206 && sent > 0 ? Math.min(sent, size()) : size();
  }
}
