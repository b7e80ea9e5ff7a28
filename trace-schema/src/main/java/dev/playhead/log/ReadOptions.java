package dev.playhead.log;

import dev.playhead.api.InputException;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about the logs. An empty text leaves the matter to detection.
 *
 * @param logFormat an nginx {@code log_format} or Apache {@code LogFormat} string
 * @param urlPattern a regular expression with the groups video, rendition and segment
 * @param mapping for a field its column, and for an action the log's names for it
 * @param dateOrder {@code dmy} or {@code mdy}
 * @param decimal {@code point} or {@code comma}
 * @param timeUnit what a bare number counts: {@code s}, {@code ms}, {@code us}, {@code ns}, {@code
 *     excel} or {@code date}
 * @param vendors the settings below {@code ingest.vendors}
 * @param robots a regular expression for the agents that are no audience, or {@code none}
 * @param advertisements a regular expression for their titles, or {@code none}
 * @param manifests the path of the service's playlists and manifests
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
    String encoding,
    Map<String, String> vendors,
    String robots,
    String advertisements,
    String manifests,
    Selection selection)
    implements Serializable {
  public static final ReadOptions DETECT =
      new ReadOptions(
          "", "", "", Map.of(), "", "", "", "", "", Map.of(), "", "", "", Selection.ALL);

  public ReadOptions {
    // A stored manifest need not have these.
    vendors = Objects.requireNonNullElse(vendors, Map.of());
    robots = Objects.requireNonNullElse(robots, "");
    advertisements = Objects.requireNonNullElse(advertisements, "");
    manifests = Objects.requireNonNullElse(manifests, "");
    selection = Objects.requireNonNullElse(selection, Selection.ALL);
    oneOf("--date-order", dateOrder, "dmy", "mdy");
    oneOf("--decimal", decimal, "point", "comma");
    oneOf("--time-unit", timeUnit, "s", "ms", "us", "ns", "excel", "date");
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

  /** These options, with what the others say of the layout of lines. */
  public ReadOptions withLayoutOf(ReadOptions other) {
    return new ReadOptions(
        other.format,
        other.logFormat,
        urlPattern,
        other.mapping,
        timezone,
        dateOrder,
        decimal,
        timeUnit,
        encoding,
        vendors,
        robots,
        advertisements,
        manifests,
        selection);
  }

  /** See {@link Selection#mappingClients}. */
  public ReadOptions mappingClients(UnaryOperator<String> change) {
    return new ReadOptions(
        format,
        logFormat,
        urlPattern,
        mapping,
        timezone,
        dateOrder,
        decimal,
        timeUnit,
        encoding,
        vendors,
        robots,
        advertisements,
        manifests,
        selection.mappingClients(change));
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
