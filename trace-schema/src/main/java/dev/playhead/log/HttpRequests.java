package dev.playhead.log;

import static java.util.Objects.requireNonNull;

import dev.playhead.objects.FileKinds;
import dev.playhead.objects.Urls;
import dev.playhead.trace.BadLine;
import dev.playhead.trace.Digits;
import dev.playhead.trace.Event;
import dev.playhead.trace.HttpRequest;
import dev.playhead.trace.LineOutcome;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Purpose;
import dev.playhead.trace.RequestForm;
import dev.playhead.trace.Skip;
import dev.playhead.trace.Stems;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Turns the fields of a logged request into an {@link HttpRequest}, the same way for every HTTP
 * format. Numbers are read from the bytes, and the rest once for each distinct {@link RequestForm}.
 */
final class HttpRequests {
  static final String NO_BYTES =
      "the log has no byte counts, so sizes follow from the bitrate (--map, --bitrate)";
  static final String NO_STATUS = "the log has no status, so every request was served (--map)";

  private static final Pattern RANGE = Pattern.compile("(?:bytes[= ])?(\\d{1,18})(?:-.*)?");

  private static final Pattern WITH_PATH = Pattern.compile("[^:]*|[^:]*:+/*[^/?]+/.*");

  /** Those that make a request's form, with its URL and its method. */
  static final List<HttpField> OF_FORM =
      List.of(
          HttpField.STATUS,
          HttpField.USER,
          HttpField.FORWARDED,
          HttpField.CLIENT,
          HttpField.AGENT,
          HttpField.SESSION,
          HttpField.HOST,
          HttpField.SERVER,
          HttpField.CACHE,
          HttpField.MIME,
          HttpField.VIDEO,
          HttpField.CMCD);

  /** Safari asks for two bytes to learn the size of a file. */
  private static final int PROBE_BYTES = 2;

  private final Times times;
  private final Agents agents;
  private final LineFilter filter;
  private final AssumptionSink assumptions;
  private final Distinct<Known> forms = new Distinct<>();
  private Slice lastTime = Slice.of("");
  private long lastMicros;

  /** The fields of one request. Null or {@code -} where the log has none. */
  @FunctionalInterface
  interface Fields {
    @Nullable Slice get(HttpField field);

    /** Adds all those {@link #OF_FORM}, in some way that tells their values apart. */
    default void addTo(Distinct<?> form) {
      OF_FORM.forEach(field -> form.add(get(field)).add('\n'));
    }

    /** Whether the logged time is the request's start, and not its end. */
    default boolean logsStart() {
      return false;
    }

    default @Nullable String text(HttpField field) {
      Slice value = value(this, field);
      return value == null ? null : value.text();
    }

    /** For a format that has to decode its fields. */
    static Fields ofTexts(Function<HttpField, @Nullable String> texts) {
      return ofTexts(texts, false);
    }

    static Fields ofTexts(Function<HttpField, @Nullable String> texts, boolean logsStart) {
      return new Fields() {
        @Override
        public @Nullable Slice get(HttpField field) {
          String text = texts.apply(field);
          return text == null ? null : Slice.of(text);
        }

        @Override
        public boolean logsStart() {
          return logsStart;
        }
      };
    }
  }

  private record Known(RequestForm form, boolean admitted) {}

  HttpRequests(ReadOptions options, Times times, AssumptionSink assumptions) {
    agents = new Agents(options.robots());
    filter = new LineFilter(options, assumptions);
    this.assumptions = assumptions;
    this.times = times;
  }

  LineOutcome parse(Fields fields) {
    Slice method = value(fields, HttpField.METHOD);
    int status = (int) count(fields, HttpField.STATUS, 200);
    boolean get =
        method == null
            || (method.length() == 3
                && (method.startsWith("GET", 0) || method.text().equalsIgnoreCase("GET")));
    boolean served = get && (status == 200 || status == 206 || status == 304);
    try {
      return parse(fields, status, served);
    } catch (BadLine bad) {
      return served ? bad : Skip.NOT_SERVED;
    }
  }

  private LineOutcome parse(Fields fields, int status, boolean served) {
    Slice url = value(fields, HttpField.URL);
    if (url == null && served) {
      throw new BadLine("the URL is missing");
    }
    // Apache writes a dash for no bytes.
    long sent = status == 304 ? 0 : count(fields, HttpField.BYTES, HttpRequest.UNKNOWN);
    sent = sent < 0 && fields.get(HttpField.BYTES) != null ? 0 : sent;
    long length = status == 304 ? 0 : count(fields, HttpField.SIZE, 0);
    // What was sent may include the headers.
    long body = length > 0 ? length : sent;
    boolean probe = status == 206 && body > 0 && body <= PROBE_BYTES;
    long number = gather(fields, url);
    int stemEnd = forms.value().length();
    fields.addTo(forms.add('\n').add(!served ? 'x' : probe ? 'p' : 'g'));
    Known known =
        forms.read(
            bytes ->
                known(
                    fields,
                    Urls.text(bytes.bytes, 0, stemEnd),
                    status,
                    !served ? Purpose.NOT_SERVED : probe ? Purpose.NO_MEDIA : null));
    if (!known.admitted) {
      return known.form.purpose().mayBeMedia() ? Skip.FILTERED : known.form.purpose().skip();
    }
    long elapsed = elapsedMicros(value(fields, HttpField.ELAPSED));
    return new HttpRequest(
        known.form,
        micros(fields.get(HttpField.TIME)) + (fields.logsStart() ? Math.max(0, elapsed) : 0),
        elapsed,
        number,
        sent,
        length,
        status == 206 ? rangeStart(value(fields, HttpField.RANGE)) : null,
        0);
  }

  /** {@code settled} is its purpose where the name does not matter. */
  private Known known(Fields fields, String stem, int status, @Nullable Purpose settled) {
    int mark = Urls.queryMark(stem);
    Urls.requireShortPath(mark);
    String headers = fields.text(HttpField.CMCD);
    Cmcd cmcd =
        headers != null
            ? Cmcd.parse("CMCD=" + headers)
            : mark == stem.length() ? Cmcd.NONE : Cmcd.parse(stem.substring(mark + 1));
    String video = fields.text(HttpField.VIDEO);
    Purpose purpose =
        settled != null
            ? settled
            : cmcd.objectType() != null && !cmcd.isMedia()
                ? Purpose.NO_MEDIA
                : FileKinds.purpose(stem, fields.text(HttpField.MIME), video != null);
    String session = cmcd.session() != null ? cmcd.session() : fields.text(HttpField.SESSION);
    String user = fields.text(HttpField.USER);
    String forwarded = Addresses.first(fields.text(HttpField.FORWARDED));
    String address = forwarded != null ? forwarded : Addresses.first(fields.text(HttpField.CLIENT));
    String logged = fields.text(HttpField.AGENT);
    Agents.Agent agent = logged == null ? null : agents.of(logged);
    boolean admitted = filter.admitsClient(address, user, agent == null ? null : agent.name());
    // Many viewers can share an address, and some a name.
    String device = address == null || agent == null ? address : address + agent.suffix();
    String viewer = user != null ? user : device != null ? device : session;
    if (viewer == null && admitted && purpose.mayBeMedia()) {
      assumptions.accept("requests without a client load the cache, but are in no session (--map)");
    }
    String server = fields.text(HttpField.SERVER);
    CacheStatus cache = CacheStatus.of(fields.text(HttpField.CACHE));
    return new Known(
        new RequestForm(
            purpose,
            Objects.requireNonNullElse(viewer, ""),
            user == null || device == null ? null : user + " " + device,
            address,
            agent == null ? null : agent.name(),
            session,
            agent != null && agent.robot(),
            // Of a chain of caches, the last is the edge.
            server == null ? null : server.substring(server.lastIndexOf(',') + 1).strip(),
            Urls.host(fields.text(HttpField.HOST), stem),
            stem,
            status,
            cache.hit(),
            cache.word(),
            video,
            cmcd.content(),
            "a".equals(cmcd.objectType()),
            cmcd.durationSeconds(),
            cmcd.rate(),
            cmcd.bitrate(),
            cmcd.stall(),
            cmcd.startup(),
            "",
            0),
        admitted);
  }

  /** Puts the URL's stem together in {@link #forms}, and returns its number. */
  private long gather(Fields fields, @Nullable Slice url) {
    forms.start();
    Slice query = value(fields, HttpField.QUERY);
    if (url == null
        || (url.charAt(0) != '/'
            && value(fields, HttpField.HOST) != null
            && !url.toString().contains("://"))) {
      forms.add('/');
    }
    forms.add(url);
    if (query != null && (url == null || url.indexOf('?', 0) < 0)) {
      (query.charAt(0) == '?' ? forms : forms.add('?')).add(query);
    }
    Slice whole = forms.value();
    // A URL without a path has no file, and its host must stay as it is.
    Stems.Place place =
        whole.charAt(0) == '/' || WITH_PATH.matcher(whole).matches() ? Stems.find(whole) : null;
    if (place == null) {
      return Stems.NO_NUMBER;
    }
    long number = Digits.value(whole, place.from(), place.to());
    Arrays.fill(whole.bytes, place.from(), place.to(), (byte) '1');
    return number;
  }

  long micros(@Nullable Slice time) {
    if (time == null || time.isEmpty() || !time.equals(lastTime)) {
      lastMicros = times.micros(time == null ? null : time.text());
      lastTime = requireNonNull(time).copy();
    }
    return lastMicros;
  }

  /**
   * A column of that name may also hold a date. The logged time then stands, as it does without
   * one.
   */
  private static long elapsedMicros(@Nullable Slice text) {
    if (text == null) {
      return HttpRequest.UNKNOWN;
    }
    try {
      double seconds = Digits.decimal(text, text.indexOf('.', 0));
      seconds = Double.isNaN(seconds) ? Numbers.POINT.number("request time", text.text()) : seconds;
      return seconds >= 0 && seconds <= Event.LONGEST_SECONDS
          ? Micros.of(seconds)
          : HttpRequest.UNKNOWN;
    } catch (BadLine e) {
      return HttpRequest.UNKNOWN;
    }
  }

  private static @Nullable Long rangeStart(@Nullable Slice header) {
    Matcher range = header == null ? null : RANGE.matcher(header);
    return range != null && range.matches() ? Long.valueOf(range.group(1)) : null;
  }

  private static long count(Fields fields, HttpField field, long fallback) {
    Slice text = value(fields, field);
    if (text == null) {
      return fallback;
    }
    long value =
        Digits.value(
            text, 0, text.startsWith(".0", text.length() - 2) ? text.length() - 2 : text.length());
    if (value < 0) {
      throw BadLine.of(field.name().toLowerCase(Locale.ROOT), text.text(), "is not a whole number");
    }
    return value;
  }

  private static @Nullable Slice value(Fields fields, HttpField field) {
    Slice value = fields.get(field);
    return value == null || value.isEmpty() || (value.length() == 1 && value.charAt(0) == '-')
        ? null
        : value;
  }
}
