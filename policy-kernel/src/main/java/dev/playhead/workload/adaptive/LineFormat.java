package dev.playhead.workload.adaptive;

import dev.playhead.trace.Micros;
import java.math.BigDecimal;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Objects;

/** The ways to write a request as a line. Nothing that a template allows needs escaping. */
public enum LineFormat {
  /** nginx's default, which has neither the host nor the range. */
  COMBINED,
  /** The same, followed by {@code $request_time}. */
  TIMED,
  JSON;

  private static final DateTimeFormatter LOCAL_TIME =
      DateTimeFormatter.ofPattern("dd/MMM/yyyy:HH:mm:ss Z", Locale.US).withZone(ZoneOffset.UTC);
  private static final DateTimeFormatter ISO_TIME =
      DateTimeFormatter.ofPattern("yyyy-MM-dd'T'HH:mm:ss.SSSX", Locale.US).withZone(ZoneOffset.UTC);

  /** Without a line break. */
  public String line(LoggedRequest request) {
    return switch (this) {
      case COMBINED -> combined(request);
      case TIMED -> combined(request) + " " + requestTime(request);
      case JSON -> json(request);
    };
  }

  private static String combined(LoggedRequest request) {
    return request.client()
        + (" - - [" + LOCAL_TIME.format(Micros.toInstant(request.timeMicros())) + "]")
        + (" \"GET " + request.url() + " HTTP/1.1\"")
        + (" " + request.status() + " " + request.bytes())
        + (" \"-\" \"" + request.agent() + "\"");
  }

  private static String json(LoggedRequest request) {
    return ("{\"time\":\"" + ISO_TIME.format(Micros.toInstant(request.timeMicros())) + "\"")
        + (",\"client\":\"" + request.client() + "\"")
        + (",\"agent\":\"" + request.agent() + "\"")
        + (",\"host\":\"" + request.host() + "\"")
        + (",\"url\":\"" + request.url() + "\"")
        + (",\"status\":" + request.status())
        + (",\"bytes\":" + request.bytes())
        + (",\"range\":\"" + Objects.requireNonNullElse(request.range(), "") + "\"")
        + (",\"request_time\":" + requestTime(request) + "}");
  }

  private static String requestTime(LoggedRequest request) {
    return BigDecimal.valueOf((request.timeMicros() - request.startMicros()) / 1000, 3)
        .toPlainString();
  }
}
