package dev.playhead.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.playhead.media.MediaName;
import dev.playhead.media.MediaNames;
import dev.playhead.media.Urls;
import dev.playhead.trace.Action;
import dev.playhead.trace.BadLine;
import dev.playhead.trace.Digits;
import dev.playhead.trace.EventBuilder;
import dev.playhead.trace.LineOutcome;
import dev.playhead.trace.Skip;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Turns the fields of a logged request into an event, the same way for every HTTP format. */
final class HttpRequests {
  private static final Pattern RANGE = Pattern.compile("(?:bytes[= ])?(\\d{1,18})(?:-.*)?");

  /** Safari asks for two bytes to learn the size of a file. */
  private static final int PROBE_BYTES = 2;

  private final MediaNames names;
  private final Times times;

  /** The fields of one request. Null or {@code -} where the log has none. */
  @FunctionalInterface
  interface Fields {
    @Nullable String get(HttpField field);
  }

  HttpRequests(ReadOptions options, Times times) {
    names = new MediaNames(options.urlPattern());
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
    MediaName name =
        cmcd.objectType() != null && !cmcd.isMedia()
            ? null
            : names.of(Urls.path(url), cmcd.durationSeconds() > 0);
    long bytes = status == 304 || name == null ? 0 : bytes(fields, name);
    if (name == null || (status == 206 && bytes > 0 && bytes <= PROBE_BYTES)) {
      return Skip.NOT_MEDIA;
    }
    String session =
        cmcd.session() != null
            ? cmcd.session()
            : name.session() != null ? name.session() : value(fields, HttpField.SESSION);
    EventBuilder draft =
        new EventBuilder(
                times.micros(fields.get(HttpField.TIME)),
                viewer(fields, session),
                name.video(),
                Action.REQUEST)
            .session(session)
            .server(value(fields, HttpField.SERVER))
            .title(cmcd.content())
            .rendition(name.rendition(), name.audio() || "a".equals(cmcd.objectType()))
            .duration(cmcd.durationSeconds())
            .rate(cmcd.rate())
            .bitrate(cmcd.bitrate())
            .bytes(bytes)
            .response(status, isHit(value(fields, HttpField.CACHE)));
    if (name.segment() != MediaName.WHOLE_FILE) {
      return draft.segment(name.segment(), name.first());
    }
    Matcher range = RANGE.matcher(Objects.requireNonNullElse(value(fields, HttpField.RANGE), ""));
    return status == 206 && range.matches()
        ? draft.rangeStart(Long.parseLong(range.group(1)))
        : draft;
  }

  /** A segment is as large as its Content-Length; of a file, only what was sent was read. */
  private static long bytes(Fields fields, MediaName name) {
    long sent = count(fields, HttpField.BYTES, 0);
    long size = count(fields, HttpField.SIZE, 0);
    boolean file = name.segment() == MediaName.WHOLE_FILE;
    return size == 0 ? sent : file && sent > 0 ? Math.min(sent, size) : size;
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
