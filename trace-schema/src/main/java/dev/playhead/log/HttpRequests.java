package dev.playhead.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.playhead.media.FileKinds;
import dev.playhead.media.Urls;
import dev.playhead.trace.BadLine;
import dev.playhead.trace.Digits;
import dev.playhead.trace.Event;
import dev.playhead.trace.HttpRequest;
import dev.playhead.trace.LineOutcome;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Skip;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Turns the fields of a logged request into an {@link HttpRequest}, the same way for every HTTP
 * format.
 */
final class HttpRequests {
  private static final Pattern RANGE = Pattern.compile("(?:bytes[= ])?(\\d{1,18})(?:-.*)?");

  /** Safari asks for two bytes to learn the size of a file. */
  private static final int PROBE_BYTES = 2;

  /** The user has described the URLs, so any of them may be media. */
  private final boolean described;

  private final Times times;

  /** The fields of one request. Null or {@code -} where the log has none. */
  @FunctionalInterface
  interface Fields {
    @Nullable String get(HttpField field);
  }

  HttpRequests(ReadOptions options, Times times) {
    described = !options.urlPattern().isEmpty();
    this.times = times;
  }

  LineOutcome parse(Fields fields) {
    String method = value(fields, HttpField.METHOD);
    String url = value(fields, HttpField.URL);
    int status = (int) count(fields, HttpField.STATUS, 200);
    if ((method != null && !method.equalsIgnoreCase("GET"))
        || (status != 200 && status != 206 && status != 304)) {
      return Skip.NOT_SERVED;
    }
    if (url == null) {
      throw new BadLine("the URL is missing");
    }
    Cmcd cmcd = cmcd(fields, url);
    long sent = status == 304 ? 0 : count(fields, HttpField.BYTES, 0);
    if ((cmcd.objectType() != null && !cmcd.isMedia())
        || (!described && FileKinds.isNeverMedia(Urls.path(url)))
        || (status == 206 && sent > 0 && sent <= PROBE_BYTES)) {
      return Skip.NOT_MEDIA;
    }
    String session = cmcd.session() != null ? cmcd.session() : value(fields, HttpField.SESSION);
    String viewer = viewer(fields, session);
    if (viewer == null) {
      throw new BadLine("the viewer is missing");
    }
    String query = value(fields, HttpField.QUERY);
    Matcher range =
        status == 206
            ? RANGE.matcher(Objects.requireNonNullElse(value(fields, HttpField.RANGE), ""))
            : null;
    return new HttpRequest(
        times.micros(fields.get(HttpField.TIME)),
        elapsedMicros(fields),
        viewer,
        null,
        session,
        false,
        value(fields, HttpField.SERVER),
        Urls.host(value(fields, HttpField.HOST), url),
        query == null || url.indexOf('?') >= 0
            ? url
            : url + (query.startsWith("?") ? "" : "?") + query,
        status,
        sent,
        status == 304 ? 0 : count(fields, HttpField.SIZE, 0),
        range != null && range.matches() ? Long.valueOf(range.group(1)) : null,
        isHit(value(fields, HttpField.CACHE)),
        cmcd.content(),
        "a".equals(cmcd.objectType()),
        cmcd.durationSeconds(),
        cmcd.rate(),
        cmcd.bitrate(),
        cmcd.stall(),
        cmcd.startup(),
        "",
        0,
        0);
  }

  /**
   * A column of that name may also hold a date. The logged time then stands, as it does without
   * one.
   */
  private static long elapsedMicros(Fields fields) {
    String text = value(fields, HttpField.ELAPSED);
    try {
      double seconds = text == null ? 0 : Numbers.POINT.number("request time", text);
      return seconds > 0 && seconds <= Event.LONGEST_SECONDS ? Micros.of(seconds) : 0;
    } catch (BadLine e) {
      return 0;
    }
  }

  private static Cmcd cmcd(Fields fields, String url) {
    String headers = value(fields, HttpField.CMCD);
    String query = value(fields, HttpField.QUERY);
    if (headers != null || query != null) {
      return Cmcd.parse(
          headers != null ? "CMCD=" + headers : requireNonNull(query).replaceFirst("^\\?", ""));
    }
    return url.indexOf('?') < 0 ? Cmcd.NONE : Cmcd.parse(url.substring(url.indexOf('?') + 1));
  }

  /**
   * A user's name, or else the address with the browser, since many viewers can share an address.
   */
  private static @Nullable String viewer(Fields fields, @Nullable String session) {
    String user = value(fields, HttpField.USER);
    String forwarded = value(fields, HttpField.FORWARDED);
    String address =
        forwarded != null ? forwarded.split(",", 2)[0] : value(fields, HttpField.CLIENT);
    if (user != null || address == null) {
      return user != null ? user : session;
    }
    String agent = value(fields, HttpField.AGENT);
    return agent == null ? address : address + " " + checksum(agent);
  }

  private static long checksum(String text) {
    CRC32C crc = new CRC32C();
    crc.update(text.getBytes(UTF_8));
    return crc.getValue();
  }

  /** Of a chain of caches, as in {@code MISS, HIT}, the last is the one that logged. */
  private static @Nullable Boolean isHit(@Nullable String status) {
    if (status == null) {
      return null;
    }
    String last = status.substring(status.lastIndexOf(',') + 1).toLowerCase(Locale.ROOT);
    if (Stream.of("hit", "stale", "updating", "revalidated", "true").anyMatch(last::contains)) {
      return true;
    }
    return Stream.of("miss", "expired", "pass", "dynamic", "false").anyMatch(last::contains)
        ? false
        : null;
  }

  private static long count(Fields fields, HttpField field, long fallback) {
    String text = value(fields, field);
    if (text == null) {
      return fallback;
    }
    long value = Digits.value(text, 0, text.endsWith(".0") ? text.length() - 2 : text.length());
    if (value < 0) {
      throw BadLine.of(field.name().toLowerCase(Locale.ROOT), text, "is not a whole number");
    }
    return value;
  }

  private static @Nullable String value(Fields fields, HttpField field) {
    String value = fields.get(field);
    return value == null || value.isEmpty() || value.equals("-") ? null : value;
  }
}
