package dev.playhead.log;

import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes Envoy's format strings with the variables that nginx has for the same things. */
final class EnvoyTemplate {
  /** The milliseconds from the logged time to the request's end. */
  static final String DURATION = "envoy_duration";

  private static final Pattern OPERATOR =
      Pattern.compile("%([A-Z][A-Z_]{2,})(?:\\(([^)]*)\\))?(?::\\d+)?%");

  private EnvoyTemplate() {}

  /** Any other server's string comes back as it is. */
  static String translate(String format) {
    Matcher operators = OPERATOR.matcher(format.replaceFirst("\\\\n$", ""));
    return operators.find()
        ? operators.replaceAll(
            operator -> Matcher.quoteReplacement(variable(operator.group(1), operator.group(2))))
        : format;
  }

  private static String variable(String operator, @Nullable String argument) {
    if (operator.equals("START_TIME") && argument != null) {
      return "%{" + argument.replaceAll("%E([36])S", "%S.%$1").replaceAll("%([36])f", "%$1") + "}t";
    }
    // Of alternatives such as X-ENVOY-ORIGINAL-PATH?:PATH, the last says what they are.
    String given = Objects.requireNonNullElse(argument, "");
    String header =
        given.substring(given.lastIndexOf('?') + 1).toLowerCase(Locale.ROOT).replaceAll("\\W", "_");
    String name =
        switch (operator) {
          case "START_TIME" -> "time_iso8601";
          case "RESPONSE_CODE" -> "status";
          case "BYTES_SENT" -> "body_bytes_sent";
          case "DURATION" -> DURATION;
          case "PATH" -> "request_uri";
          case "HOSTNAME" -> "hostname";
          case "DOWNSTREAM_REMOTE_ADDRESS", "DOWNSTREAM_REMOTE_ADDRESS_WITHOUT_PORT" ->
              "remote_addr";
          case "RESP", "RESPONSE_HEADER" -> "sent_http_" + header;
          case "REQ", "REQUEST_HEADER", "REQ_WITHOUT_QUERY" ->
              switch (header) {
                case "_method" -> "request_method";
                case "_path" -> "request_uri";
                case "_authority" -> "host";
                default -> "http_" + header;
              };
          default -> "unused";
        };
    return "${" + name + "}";
  }
}
