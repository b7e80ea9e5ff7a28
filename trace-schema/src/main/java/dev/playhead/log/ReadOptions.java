package dev.playhead.log;

import dev.playhead.api.InputException;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about the logs. An empty text leaves the matter to detection.
 *
 * @param logFormat an nginx {@code log_format} or Apache {@code LogFormat} string
 * @param urlPattern a regular expression with the groups video, rendition and segment
 * @param mapping for a field its column, and for an action the log's names for it
 * @param dateOrder {@code dmy} or {@code mdy}
 * @param decimal {@code point} or {@code comma}
 * @param timeUnit what a bare number counts: {@code s}, {@code ms}, {@code us}, {@code ns} or
 *     {@code excel}
 */
public record ReadOptions(
    String format,
    String logFormat,
    String urlPattern,
    Map<String, String> mapping,
    String timezone,
    String dateOrder,
    String decimal,
    String timeUnit,
    String encoding)
    implements Serializable {
  public static final ReadOptions DETECT =
      new ReadOptions("", "", "", Map.of(), "", "", "", "", "");

  public ReadOptions {
    oneOf("--date-order", dateOrder, "dmy", "mdy");
    oneOf("--decimal", decimal, "point", "comma");
    oneOf("--time-unit", timeUnit, "s", "ms", "us", "ns", "excel");
    try {
      if (!timezone.isEmpty()) {
        var unused = ZoneId.of(timezone);
      }
    } catch (DateTimeException e) {
      throw new InputException(
          "Unknown time zone '"
              + timezone
              + "'. Give --timezone a name such as Europe/London, or an offset such as +05:30.",
          e);
    }
    try {
      if (!encoding.isEmpty()) {
        var unused = Charset.forName(encoding);
      }
    } catch (IllegalArgumentException e) {
      throw new InputException(
          "Unknown encoding '"
              + encoding
              + "'. Give --encoding a name such as UTF-8, windows-1251 or Shift_JIS.",
          e);
    }
  }

  public @Nullable Charset charset() {
    return encoding.isEmpty() ? null : Charset.forName(encoding);
  }

  private static void oneOf(String flag, String value, String... choices) {
    if (!value.isEmpty() && !List.of(choices).contains(value)) {
      throw new InputException(
          flag + " is one of " + String.join(", ", choices) + ", not '" + value + "'.");
    }
  }
}
