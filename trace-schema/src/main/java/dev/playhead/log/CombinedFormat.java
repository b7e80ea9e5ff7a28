package dev.playhead.log;

import dev.playhead.trace.BadLine;
import dev.playhead.trace.Digits;
import dev.playhead.trace.Skip;
import java.util.List;
import java.util.function.Function;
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
        .anyMatch(line -> template.match(line, 0) != null || OTHER_LOG.matcher(line).lookingAt());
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
        file,
        line -> {
          HttpRequests.Fields fields = own == null ? standard(line, proxied) : own.match(line, 0);
          if (fields != null) {
            return requests.parse(fields);
          }
          return OTHER_LOG.matcher(line).lookingAt()
              ? Skip.OTHER_LOG
              : new BadLine(
                  "the line does not fit "
                      + (own == null
                          ? "the combined log format; --log-format gives another"
                          : "--log-format"));
        },
        assumptions);
  }

  /**
   * An address after the layout is the client's, as in nginx's main format, unless it varies less
   * than the first field.
   */
  private static boolean isProxied(LogFile file, AssumptionSink assumptions) {
    List<HttpRequests.Fields> forwarded =
        file.sample().stream()
            .map(line -> standard(line, true))
            .filter(fields -> fields != null && fields.get(HttpField.FORWARDED) != null)
            .toList();
    Function<HttpField, Long> distinct =
        field ->
            forwarded.stream().map(fields -> Addresses.first(fields.get(field))).distinct().count();
    boolean proxied = distinct.apply(HttpField.FORWARDED) >= distinct.apply(HttpField.CLIENT);
    if (proxied && !forwarded.isEmpty()) {
      assumptions.accept("the client is the address that a proxy passed on (--log-format)");
    }
    return proxied;
  }

  private static HttpRequests.@Nullable Fields standard(String line, boolean proxied) {
    int comma = line.indexOf(", ");
    Matcher proxies = comma > 0 && comma < line.indexOf(" [") ? PROXIES.matcher(line) : null;
    if (proxies != null && proxies.lookingAt()) {
      return standard(line.substring(0, proxies.start(1)) + line.substring(proxies.end(1)), false);
    }
    int start = start(line);
    LogTemplate.Match combined = LogTemplate.COMBINED.match(line, start);
    LogTemplate.Match match = combined != null ? combined : LogTemplate.COMMON.match(line, start);
    if (match == null || (start == 0 && match.end() == line.length())) {
      return match;
    }
    // Many sites put the host in front of the layout, or add the cache status and the time taken.
    return field ->
        switch (field) {
          case HOST ->
              start > 0 && line.indexOf(' ') == start - 1 ? line.substring(0, start - 1) : null;
          case FORWARDED ->
              proxied && line.indexOf('"', match.end()) >= 0
                  ? added(FORWARDED, line, match.end())
                  : null;
          case CACHE ->
              isOnlyTime(line, match.end()) ? null : added(CACHE_STATUS, line, match.end());
          case ELAPSED ->
              isOnlyTime(line, match.end())
                  ? line.substring(match.end() + 1)
                  : added(REQUEST_TIME, line, match.end());
          default -> match.get(field);
        };
  }

  /** The commonest addition needs no search. */
  private static boolean isOnlyTime(String line, int from) {
    int point = line.length() - 4;
    return point > from
        && point - from <= 6
        && line.charAt(point) == '.'
        && Digits.value(line, from + 1, point) >= 0
        && Digits.value(line, point + 1, line.length()) >= 0;
  }

  private static @Nullable String added(Pattern field, String line, int from) {
    if (from == line.length()) {
      return null;
    }
    Matcher found = field.matcher(line).region(from, line.length());
    return found.find() ? found.group() : null;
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
