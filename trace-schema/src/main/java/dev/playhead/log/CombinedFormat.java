package dev.playhead.log;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.playhead.trace.BadLine;
import dev.playhead.trace.LineOutcome;
import dev.playhead.trace.Skip;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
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

  /** X-Forwarded-For as the first field, with the proxies that follow the client. */
  private static final Pattern PROXIES =
      Pattern.compile("(?:[^\\s,]++ )?[^\\s,]++((?:, [^\\s,]++){1,30}+)(?= \\S+ \\S+ \\[)");

  private static final int MOST_NAMED = 12;

  @Override
  public String name() {
    return "combined";
  }

  @Override
  public boolean recognizes(LogFile file, ReadOptions options) {
    LogTemplate template =
        options.logFormat().isEmpty() ? null : new LogTemplate(options.logFormat());
    return file.sample().stream()
        .anyMatch(
            line ->
                (template == null
                            ? standard(Slice.of(line), Set.of())
                            : template.match(Slice.of(line), 0))
                        != null
                    || OTHER_LOG.matcher(line).lookingAt());
  }

  @Override
  public LogReader open(LogFile file, ReadOptions options, AssumptionSink assumptions) {
    HttpRequests requests = new HttpRequests(options, new Times(options, assumptions), assumptions);
    LogTemplate givenTemplate =
        options.logFormat().isEmpty() ? null : new LogTemplate(options.logFormat());
    if (givenTemplate != null
        && !givenTemplate.has(HttpField.BYTES)
        && !givenTemplate.has(HttpField.SIZE)) {
      assumptions.accept(HttpRequests.NO_BYTES);
    }
    if (givenTemplate != null && !givenTemplate.has(HttpField.STATUS)) {
      assumptions.accept(HttpRequests.NO_STATUS);
    }
    Set<HttpField> doubted = givenTemplate == null ? survey(file, assumptions) : Set.of();
    return new TextReader(
        file,
        new AccessLines(requests, new RepeatedLines(requests), givenTemplate, doubted),
        assumptions);
  }

  /** {@code own} is the user's layout. */
  private record AccessLines(
      HttpRequests requests,
      RepeatedLines repeated,
      @Nullable LogTemplate givenTemplate,
      Set<HttpField> doubted)
      implements LineParser {
    @Override
    public LineOutcome parse(String line) {
      return parse(Slice.of(line), false);
    }

    private LineOutcome parse(Slice line, boolean unfinished) {
      HttpRequests.Fields fields =
          givenTemplate == null ? standard(line, doubted) : givenTemplate.match(line, 0);
      if (fields == null) {
        return line.text().isBlank()
            ? Skip.BLANK
            : OTHER_LOG.matcher(line).lookingAt()
                ? Skip.OTHER_LOG
                : new BadLine(
                    "the line does not fit "
                        + (givenTemplate == null
                            ? "the combined log format; --log-format gives another"
                            : "--log-format"));
      }
      // Without its agent it would fit the common layout, as another viewer's.
      boolean cut =
          unfinished
              && givenTemplate == null
              && line.toString().replace("\\\"", "").chars().filter(c -> c == '"').count() % 2 == 1;
      return cut ? new BadLine("the line is cut short") : requests.parse(fields);
    }

    @Override
    public void feed(Records line, LineSink sink) {
      Supplier<LineOutcome> parser = () -> parse(line.bytes(), line.isUnfinished());
      Slice logged = givenTemplate == null && !line.isUnfinished() ? line.loggedBytes() : null;
      sink.parse(line.number(), logged == null ? parser : () -> repeated.read(logged, parser));
    }
  }

  /**
   * Returns the added fields that the first lines show to be something else. An address is the
   * client's, as in nginx's main format, unless it varies less than the first field. A name is the
   * host, unless it varies as the clients do.
   */
  private static Set<HttpField> survey(LogFile file, AssumptionSink assumptions) {
    Set<HttpField> doubted = EnumSet.noneOf(HttpField.class);
    List<AddedFields> lines = sample(file, Set.of());
    List<AddedFields> forwarded =
        lines.stream().filter(line -> line.get(HttpField.FORWARDED) != null).toList();
    if (distinct(forwarded, HttpField.FORWARDED) < distinct(forwarded, HttpField.CLIENT)) {
      doubted.add(HttpField.FORWARDED);
    } else if (!forwarded.isEmpty()) {
      assumptions.accept("the client is the address that a proxy passed on (--log-format)");
    }
    List<AddedFields> hosted =
        lines.stream().filter(line -> line.added(HttpField.HOST) != null).toList();
    long clients =
        Math.max(distinct(hosted, HttpField.CLIENT), distinct(hosted, HttpField.FORWARDED));
    if (hosted.isEmpty() || 2 * distinct(hosted, HttpField.HOST) > clients) {
      doubted.add(HttpField.HOST);
    } else {
      assumptions.accept("the name after the combined format is the host (--log-format)");
    }
    List<String> unused = AddedFields.unused(sample(file, doubted));
    if (!unused.isEmpty()) {
      assumptions.accept(
          "of the fields beyond the combined format, these are not used: "
              + String.join(", ", unused.subList(0, Math.min(MOST_NAMED, unused.size())))
              + " (--log-format)");
    }
    return doubted;
  }

  private static List<AddedFields> sample(LogFile file, Set<HttpField> doubted) {
    return file.sample().stream()
        .map(line -> standard(Slice.of(line), doubted))
        .filter(AddedFields.class::isInstance)
        .map(AddedFields.class::cast)
        .toList();
  }

  private static long distinct(List<AddedFields> lines, HttpField field) {
    return lines.stream().map(line -> Addresses.first(line.text(field))).distinct().count();
  }

  private static HttpRequests.@Nullable Fields standard(Slice line, Set<HttpField> doubted) {
    int start = 0;
    if (!startsPlainly(line)) {
      String text = line.toString();
      int comma = text.indexOf(", ");
      Matcher proxies = comma > 0 && comma < text.indexOf(" [") ? PROXIES.matcher(text) : null;
      if (proxies != null && proxies.lookingAt()) {
        Set<HttpField> more = EnumSet.of(HttpField.FORWARDED);
        more.addAll(doubted);
        return standard(
            ofBytes(text.substring(0, proxies.start(1)) + text.substring(proxies.end(1))), more);
      }
      HttpRequests.Fields rearranged =
          text.startsWith(" - ", text.indexOf(' ')) || text.indexOf('\0') >= 0
              ? null
              : rearranged(text, doubted);
      if (rearranged != null) {
        return rearranged;
      }
      start = start(text);
    }
    HttpRequests.Fields fields = matched(line, start, doubted);
    return fields != null ? fields : rearranged(line.toString(), doubted);
  }

  private static HttpRequests.@Nullable Fields rearranged(String line, Set<HttpField> doubted) {
    String text = LeadingFields.rearrange(line);
    return text == null
        ? null
        : matched(
            ofBytes(text),
            text.startsWith(" - ", text.indexOf(' ')) ? 0 : text.indexOf(' ') + 1,
            doubted);
  }

  /** The text has a character for each byte. */
  private static Slice ofBytes(String text) {
    return new Slice(text.getBytes(ISO_8859_1), 0, text.length());
  }

  private static HttpRequests.@Nullable Fields matched(
      Slice line, int start, Set<HttpField> doubted) {
    LogTemplate.Match combined = LogTemplate.COMBINED.match(line, start);
    LogTemplate.Match match = combined != null ? combined : LogTemplate.COMMON.match(line, start);
    return match == null || (start == 0 && match.end() == line.length())
        ? match
        : new AddedFields(line, start, match, doubted);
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
