package dev.playhead.log;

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
import org.jspecify.annotations.Nullable;

/**
 * Turns the fields of a logged request into an {@link HttpRequest}, the same way for every HTTP
 * format.
 */
final class HttpRequests {
  static final String NO_BYTES =
      "the log has no byte counts, so sizes follow from the bitrate (--map, --bitrate)";
  static final String NO_STATUS = "the log has no status, so every request was served (--map)";

  private static final Pattern RANGE = Pattern.compile("(?:bytes[= ])?(\\d{1,18})(?:-.*)?");

  /** Safari asks for two bytes to learn the size of a file. */
  private static final int PROBE_BYTES = 2;

  /** The user has described the URLs, so any of them may be media. */
  private final boolean described;

  private final Times times;
  private final Agents agents;
  private final LineFilter filter;
  private final AssumptionSink assumptions;

  /** The fields of one request. Null or {@code -} where the log has none. */
  @FunctionalInterface
  interface Fields {
    @Nullable String get(HttpField field);
  }

  HttpRequests(ReadOptions options, Times times, AssumptionSink assumptions) {
    agents = new Agents(options.robots());
    filter = new LineFilter(options, assumptions);
    this.assumptions = assumptions;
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
    String user = value(fields, HttpField.USER);
    String forwarded = Addresses.first(value(fields, HttpField.FORWARDED));
    String address =
        forwarded != null ? forwarded : Addresses.first(value(fields, HttpField.CLIENT));
    String logged = value(fields, HttpField.AGENT);
    Agents.Agent agent = logged == null ? null : agents.of(logged);
    if (!filter.admitsClient(address, user, agent == null ? null : agent.name())) {
      return Skip.FILTERED;
    }
    // Many viewers can share an address, and some a name.
    String device = address == null || agent == null ? address : address + agent.suffix();
    String viewer = user != null ? user : device != null ? device : session;
    if (viewer == null) {
      assumptions.accept("requests without a client load the cache, but are in no session (--map)");
    }
    String host = Urls.host(value(fields, HttpField.HOST), url);
    if (!host.isEmpty() && !url.startsWith("/") && !url.contains("://")) {
      url = "/" + url;
    }
    String query = value(fields, HttpField.QUERY);
    Matcher range =
        status == 206
            ? RANGE.matcher(Objects.requireNonNullElse(value(fields, HttpField.RANGE), ""))
            : null;
    return new HttpRequest(
        times.micros(fields.get(HttpField.TIME)),
        elapsedMicros(fields),
        Objects.requireNonNullElse(viewer, ""),
        user == null || device == null ? null : user + " " + device,
        session,
        agent != null && agent.robot(),
        value(fields, HttpField.SERVER),
        host,
        query == null || url.indexOf('?') >= 0
            ? url
            : url + (query.startsWith("?") ? "" : "?") + query,
        status,
        sent,
        status == 304 ? 0 : count(fields, HttpField.SIZE, 0),
        range != null && range.matches() ? Long.valueOf(range.group(1)) : null,
        CacheStatus.isHit(value(fields, HttpField.CACHE)),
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
