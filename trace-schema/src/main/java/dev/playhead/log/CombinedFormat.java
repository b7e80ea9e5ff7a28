package dev.playhead.log;

import dev.playhead.trace.BadLine;
import dev.playhead.trace.Skip;
import java.util.function.Consumer;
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
  public LogReader open(LogFile file, ReadOptions options, Consumer<String> assumptions) {
    HttpRequests requests = new HttpRequests(options, new Times(options, assumptions));
    LogTemplate own = options.logFormat().isEmpty() ? null : new LogTemplate(options.logFormat());
    return new TextReader(
        file,
        line -> {
          HttpRequests.Fields fields = own == null ? standard(line) : own.match(line, 0);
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

  private static HttpRequests.@Nullable Fields standard(String line) {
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
          case CACHE -> added(CACHE_STATUS, line, match.end());
          case ELAPSED -> added(REQUEST_TIME, line, match.end());
          default -> match.get(field);
        };
  }

  private static @Nullable String added(Pattern field, String line, int from) {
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
