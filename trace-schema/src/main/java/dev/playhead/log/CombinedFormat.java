package dev.playhead.log;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.playhead.trace.BadLine;
import dev.playhead.trace.Digits;
import dev.playhead.trace.LineOutcome;
import dev.playhead.trace.Skip;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The access logs of nginx and Apache: the common and combined layouts, or the user's own. */
final class CombinedFormat implements LogFormat {
  /** Error logs of both servers, and nginx's RTMP module. */
  private static final Pattern OTHER_LOG =
      Pattern.compile(
          "\\d{4}/\\d\\d/\\d\\d \\d\\d:\\d\\d:\\d\\d \\[\\w+\\]|\\[\\w{3} \\w{3} [ \\d]\\d"
              + " \\d\\d:|\\S+ \\[[^\\]]{1,40}\\] (?:PLAY|PUBLISH|NONE)");

  private static final Pattern START =
      Pattern.compile(
          "((?:\\d{1,3}\\.){3}\\d{1,3}|[\\da-f:]{3,39}) - \\S{1,64} \\[\\d\\d/\\w{3}/\\d{4}:");
  private static final Pattern VIRTUAL_HOST =
      Pattern.compile("\\S+ (?=[\\da-fA-F.:]{3,45} \\S+ \\S+ \\[)");
  private static final Pattern CACHE_STATUS =
      Pattern.compile(
          "(?<![\\w/-])(?:HIT|MISS|EXPIRED|STALE|UPDATING|REVALIDATED|BYPASS)(?![\\w/-])");

  /** An upstream's address has a port, and a client's has none. */
  private static final Pattern FORWARDED =
      Pattern.compile("(?<=\")" + Addresses.BARE + "(?=[\",])");

  /** X-Forwarded-For as the first field, with the proxies that follow the client. */
  private static final Pattern PROXIES =
      Pattern.compile("(?:[^\\s,]++ )?[^\\s,]++((?:, [^\\s,]++){1,30}+)(?= \\S+ \\S+ \\[)");

  /** nginx writes it with three decimals, and before any times of the upstream. */
  private static final Pattern REQUEST_TIME =
      Pattern.compile("(?<=[ \"]|\\brt=|request_time=)\\d{1,5}\\.\\d{3}(?![\\w.])");

  @Override
  public String name() {
    return "combined";
  }

  @Override
  public boolean recognizes(LogFile file, ReadOptions options) {
    LogTemplate template =
        options.logFormat().isEmpty() ? LogTemplate.COMMON : new LogTemplate(options.logFormat());
    return file.sample().stream()
        .anyMatch(
            line ->
                template.match(Slice.of(line), 0) != null || OTHER_LOG.matcher(line).lookingAt());
  }

  @Override
  public LogReader open(LogFile file, ReadOptions options, AssumptionSink assumptions) {
    HttpRequests requests = new HttpRequests(options, new Times(options, assumptions), assumptions);
    LogTemplate own = options.logFormat().isEmpty() ? null : new LogTemplate(options.logFormat());
    if (own != null && !own.has(HttpField.BYTES) && !own.has(HttpField.SIZE)) {
      assumptions.accept(HttpRequests.NO_BYTES);
    }
    if (own != null && !own.has(HttpField.STATUS)) {
      assumptions.accept(HttpRequests.NO_STATUS);
    }
    boolean proxied = own == null && isProxied(file, assumptions);
    return new TextReader(
        file, new AccessLines(requests, new RepeatedLines(requests), own, proxied), assumptions);
  }

  /** {@code own} is the user's layout. */
  private record AccessLines(
      HttpRequests requests, RepeatedLines repeated, @Nullable LogTemplate own, boolean proxied)
      implements LineParser {
    @Override
    public LineOutcome parse(String line) {
      return parse(Slice.of(line), false);
    }

    private LineOutcome parse(Slice line, boolean unfinished) {
      HttpRequests.Fields fields = own == null ? standard(line, proxied) : own.match(line, 0);
      if (fields == null) {
        return line.text().isBlank()
            ? Skip.BLANK
            : OTHER_LOG.matcher(line).lookingAt()
                ? Skip.OTHER_LOG
                : new BadLine(
                    "the line does not fit "
                        + (own == null
                            ? "the combined log format; --log-format gives another"
                            : "--log-format"));
      }
      // Without its agent it would fit the common layout, as another viewer's.
      boolean cut =
          unfinished
              && own == null
              && line.toString().replace("\\\"", "").chars().filter(c -> c == '"').count() % 2 == 1;
      return cut ? new BadLine("the line is cut short") : requests.parse(fields);
    }

    @Override
    public void feed(Records line, LineSink sink) {
      Supplier<LineOutcome> parser = () -> parse(line.bytes(), line.isUnfinished());
      Slice logged = own == null && !line.isUnfinished() ? line.loggedBytes() : null;
      sink.parse(line.number(), logged == null ? parser : () -> repeated.read(logged, parser));
    }
  }

  /**
   * An address after the layout is the client's, as in nginx's main format, unless it varies less
   * than the first field.
   */
  private static boolean isProxied(LogFile file, AssumptionSink assumptions) {
    List<HttpRequests.Fields> forwarded =
        file.sample().stream()
            .map(line -> standard(Slice.of(line), true))
            .filter(fields -> fields != null && fields.get(HttpField.FORWARDED) != null)
            .toList();
    Function<HttpField, Long> distinct =
        field ->
            forwarded.stream()
                .map(fields -> Addresses.first(fields.text(field)))
                .distinct()
                .count();
    boolean proxied = distinct.apply(HttpField.FORWARDED) >= distinct.apply(HttpField.CLIENT);
    if (proxied && !forwarded.isEmpty()) {
      assumptions.accept("the client is the address that a proxy passed on (--log-format)");
    }
    return proxied;
  }

  private static HttpRequests.@Nullable Fields standard(Slice line, boolean proxied) {
    int start = 0;
    if (!startsPlainly(line)) {
      String text = line.toString();
      int comma = text.indexOf(", ");
      Matcher proxies = comma > 0 && comma < text.indexOf(" [") ? PROXIES.matcher(text) : null;
      if (proxies != null && proxies.lookingAt()) {
        byte[] rest =
            (text.substring(0, proxies.start(1)) + text.substring(proxies.end(1)))
                .getBytes(ISO_8859_1);
        return standard(new Slice(rest, 0, rest.length), false);
      }
      start = start(text);
    }
    LogTemplate.Match combined = LogTemplate.COMBINED.match(line, start);
    LogTemplate.Match match = combined != null ? combined : LogTemplate.COMMON.match(line, start);
    return match == null || (start == 0 && match.end() == line.length())
        ? match
        : new Extended(line, start, match, proxied);
  }

  /** Whether one address comes first, and no other line is glued to this one. */
  private static boolean startsPlainly(Slice line) {
    int space = line.indexOf(' ', 0);
    int time = line.indexOf('[', 0);
    return line.startsWith(" - ", space)
        && time > space
        && time <= 60
        && line.indexOf('[', time + 1) < 0
        && line.subSequence(0, time).indexOf('\0', 0) < 0;
  }

  /** Many sites put the host in front of the layout, or add the cache status and the time taken. */
  private record Extended(Slice line, int start, LogTemplate.Match match, boolean proxied)
      implements HttpRequests.Fields {
    @Override
    public @Nullable Slice get(HttpField field) {
      return switch (field) {
        case HOST ->
            start > 0 && line.indexOf(' ', 0) == start - 1 ? line.subSequence(0, start - 1) : null;
        case FORWARDED -> proxied && line.indexOf('"', match.end()) >= 0 ? added(FORWARDED) : null;
        case CACHE -> addsOnlyTime() ? null : added(CACHE_STATUS);
        case ELAPSED ->
            addsOnlyTime() ? line.subSequence(match.end() + 1, line.length()) : added(REQUEST_TIME);
        default -> match.get(field);
      };
    }

    @Override
    public void addTo(Distinct<?> form) {
      match.addTo(form);
      if (start > 0 || !addsOnlyTime()) {
        form.add(get(HttpField.HOST))
            .add('\n')
            .add(get(HttpField.FORWARDED))
            .add('\n')
            .add(get(HttpField.CACHE));
      }
    }

    /** The commonest addition needs no search. */
    private boolean addsOnlyTime() {
      int from = match.end();
      int point = line.length() - 4;
      return point > from
          && point - from <= 6
          && line.charAt(point) == '.'
          && Digits.value(line, from + 1, point) >= 0
          && Digits.value(line, point + 1, line.length()) >= 0;
    }

    private @Nullable Slice added(Pattern field) {
      Matcher found = field.matcher(line).region(match.end(), line.length());
      return found.find() ? line.subSequence(found.start(), found.end()) : null;
    }
  }

  /** Passes over a virtual host, and over a cut line to which this one was glued. */
  private static int start(String line) {
    int time = line.indexOf(" [");
    int start = 0;
    if (time > 0
        && (line.indexOf(" [", time + 1) > 0 || line.lastIndexOf('\0', time) >= 0 || time > 60)) {
      for (Matcher glued = START.matcher(line); glued.find(); ) {
        start = glued.start();
      }
    }
    if (start > 0 || line.startsWith(" - ", line.indexOf(' '))) {
      return start;
    }
    Matcher host = VIRTUAL_HOST.matcher(line);
    return host.lookingAt() ? host.end() : 0;
  }
}
