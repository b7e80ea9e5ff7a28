package dev.playhead.log;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.playhead.api.InputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An nginx {@code log_format}, an Apache {@code LogFormat} or Envoy's format string, as a parser of
 * the lines it writes.
 */
final class LogTemplate {
  private static final Pattern VARIABLE =
      Pattern.compile(
          "\\$\\{?(\\w+)\\}?|"
              + Strftime.RUN
              + "|%[<>]?(?:!?[\\d,]+)?(\\{[^}]*\\}[a-zA-Z]|[a-zA-Z])");
  private static final Pattern ESCAPE = Pattern.compile("\\\\(?:x(\\p{XDigit}{2})|([\"\\\\]))");
  private static final Slice NO_METHOD = Slice.of("none");
  private static final String REQUEST = "request r";
  private static final Map<HttpField, String> NAMES =
      Map.ofEntries(
          Map.entry(HttpField.TIME, "time_local time_iso8601 msec t"),
          Map.entry(HttpField.CLIENT, "remote_addr realip_remote_addr h a {c}a"),
          Map.entry(
              HttpField.FORWARDED,
              "http_x_forwarded_for http_x_real_ip http_cf_connecting_ip {x-forwarded-for}i"),
          Map.entry(HttpField.USER, "remote_user u"),
          Map.entry(HttpField.AGENT, "http_user_agent {user-agent}i"),
          Map.entry(HttpField.METHOD, "request_method m"),
          Map.entry(HttpField.URL, "request_uri uri U"),
          Map.entry(HttpField.QUERY, "args query_string q"),
          Map.entry(HttpField.HOST, "host http_host server_name {host}i V v"),
          Map.entry(HttpField.ELAPSED, "request_time"),
          Map.entry(HttpField.STATUS, "status s"),
          Map.entry(HttpField.BYTES, "body_bytes_sent bytes_sent b B O"),
          Map.entry(HttpField.SIZE, "sent_http_content_length {content-length}o"),
          Map.entry(
              HttpField.RANGE, "sent_http_content_range http_range {content-range}o {range}i"),
          Map.entry(
              HttpField.CACHE,
              "upstream_cache_status sent_http_x_cache sent_http_cache_status {cache-status}o"
                  + " {x-cache}o {varnish:hitmiss}x {varnish:handling}x {cache-status}e"),
          Map.entry(HttpField.MIME, "sent_http_content_type {content-type}o"),
          Map.entry(HttpField.SERVER, "hostname server_addr A"),
          Map.entry(HttpField.SESSION, "http_x_playback_session_id {x-playback-session-id}i"),
          Map.entry(
              HttpField.CMCD,
              "http_cmcd_session http_cmcd_object http_cmcd_request {cmcd-session}i {cmcd-object}i"
                  + " {cmcd-request}i"));

  static final LogTemplate COMMON = new LogTemplate("%h %l %u %t \"%r\" %s %b");
  static final LogTemplate COMBINED =
      new LogTemplate("%h %l %u %t \"%r\" %s %b \"%{Referer}i\" \"%{User-Agent}i\"");

  /** The bytes before each variable, and after the last. */
  private final List<String> literals = new ArrayList<>();

  private final int[] variableOf = new int[HttpField.values().length];
  private final List<Integer> cmcdHeaders = new ArrayList<>();
  private final int[] ofForm;
  private final int request;
  private final Map<Integer, Strftime> times = new HashMap<>();

  /** Apache logs the start of a request, unless told to log its end. */
  private final int microseconds;

  /** Envoy logs the start, and how long it took from there. */
  private final int milliseconds;

  /** A line that fits the template. Fields are cut out only when asked for. */
  final class Match implements HttpRequests.Fields {
    private final Slice line;
    private final int[] bounds;
    private final int end;
    private final boolean escaped;

    private Match(Slice line, int[] bounds, int end, boolean escaped) {
      this.line = line;
      this.bounds = bounds;
      this.end = end;
      this.escaped = escaped;
    }

    @Override
    public @Nullable Slice get(HttpField field) {
      if (request >= 0 && (field == HttpField.METHOD || field == HttpField.URL)) {
        return ofRequestLine(field);
      }
      if (field == HttpField.CMCD && !cmcdHeaders.isEmpty()) {
        return Slice.of(
            cmcdHeaders.stream()
                .map(i -> value(i).text())
                .filter(value -> !value.equals("-"))
                .collect(joining(",")));
      }
      if (field == HttpField.ELAPSED && microseconds >= 0) {
        return Slice.of(value(microseconds) + "e-6");
      }
      if (field == HttpField.ELAPSED && milliseconds >= 0) {
        return Slice.of(value(milliseconds) + "e-3");
      }
      int variable = variableOf[slot(field)];
      Strftime time = field == HttpField.TIME && !times.isEmpty() ? times.get(variable) : null;
      if (time != null) {
        return Slice.of(time.plain(value(variable).text()));
      }
      return variable < 0 ? null : value(variable);
    }

    @Override
    public void addTo(Distinct<?> form) {
      for (int variable : ofForm) {
        form.add(line, bounds[2 * variable], bounds[2 * variable + 1]).add('\n');
      }
    }

    @Override
    public boolean logsStart() {
      return milliseconds >= 0;
    }

    /** Where in the line the template ends. */
    int end() {
      return end;
    }

    private @Nullable Slice ofRequestLine(HttpField field) {
      Slice whole = line.subSequence(bounds[2 * request], bounds[2 * request + 1]);
      int space = whole.indexOf(' ', 0);
      if (space < 0 || field == HttpField.METHOD) {
        return field == HttpField.URL ? null : space < 0 ? NO_METHOD : whole.subSequence(0, space);
      }
      int protocol = whole.length() - 1;
      while (protocol > space
          && !(whole.charAt(protocol) == ' ' && whole.startsWith(" HTTP/", protocol))) {
        protocol--;
      }
      return unescape(whole.subSequence(space + 1, protocol > space ? protocol : whole.length()));
    }

    private Slice value(int variable) {
      return unescape(line.subSequence(bounds[2 * variable], bounds[2 * variable + 1]));
    }

    /**
     * Both servers write a byte outside ASCII as \xHH, and Apache puts a backslash before a quote.
     */
    private Slice unescape(Slice text) {
      if (!escaped) {
        return text;
      }
      byte[] bytes =
          ESCAPE
              .matcher(text)
              .replaceAll(
                  escape ->
                      Matcher.quoteReplacement(
                          escape.group(1) != null
                              ? Character.toString(Integer.parseInt(escape.group(1), 16))
                              : escape.group(2)))
              .getBytes(ISO_8859_1);
      return new Slice(bytes, 0, bytes.length);
    }
  }

  LogTemplate(String format) {
    String text =
        EnvoyTemplate.translate(unwrap(format))
            .replaceAll("%t(?![a-zA-Z])", "[%t]")
            .replace("%U%q", "%U")
            .replace("$uri$is_args$args", "$uri");
    List<String> variables = new ArrayList<>();
    int end = 0;
    for (Matcher variable = VARIABLE.matcher(text); variable.find(); end = variable.end()) {
      if (variable.start() == end && end > 0) {
        throw new InputException(
            "--log-format has nothing between "
                + variable.group()
                + " and the field before it, so its lines cannot be split.");
      }
      literals.add(Slice.of(text.substring(end, variable.start()).replace("%%", "%")).toString());
      String name = variable.group(1) != null ? variable.group(1) : variable.group(2);
      if (name == null) {
        times.put(variables.size(), new Strftime(variable.group()));
        name = "t";
      }
      variables.add(name.length() > 1 ? name.toLowerCase(Locale.ROOT) : name);
    }
    literals.add(Slice.of(text.substring(end)).toString());
    Arrays.fill(variableOf, -1);
    milliseconds = variables.indexOf(EnvoyTemplate.DURATION);
    NAMES.forEach(
        (field, names) ->
            variableOf[slot(field)] = places(variables, names).findFirst().orElse(-1));
    places(variables, requireNonNull(NAMES.get(HttpField.CMCD))).forEach(cmcdHeaders::add);
    ofForm =
        Stream.concat(
                HttpRequests.OF_FORM.stream().map(field -> variableOf[slot(field)]),
                cmcdHeaders.stream())
            .mapToInt(Integer::intValue)
            .filter(place -> place >= 0)
            .distinct()
            .toArray();
    request = places(variables, REQUEST).findFirst().orElse(-1);
    microseconds =
        text.contains("%{end:") && !text.contains("%{begin:") ? variables.indexOf("D") : -1;
    if (variableOf[slot(HttpField.TIME)] < 0
        || (request < 0 && variableOf[slot(HttpField.URL)] < 0)) {
      throw new InputException(
          "--log-format needs a time ($time_local, $time_iso8601, $msec or %t) and a request"
              + " ($request, $request_uri, %r or %U). Quote it so that the shell leaves $ alone.");
    }
  }

  boolean has(HttpField field) {
    return variableOf[slot(field)] >= 0;
  }

  /**
   * The fields of the line from the offset on, or null if it does not fit. Further fields may
   * follow.
   */
  @Nullable Match match(Slice line, int offset) {
    if (!line.startsWith(literals.get(0), offset)) {
      return null;
    }
    int[] bounds = new int[2 * literals.size()];
    int at = offset + literals.get(0).length();
    for (int i = 1; i < literals.size(); i++) {
      String literal = literals.get(i);
      Strftime time = times.isEmpty() ? null : times.get(i - 1);
      int end =
          time != null
              ? time.end(line, at)
              : literal.isEmpty() ? endOfWord(line, at) : unescapedIndex(line, literal, at);
      if (end < 0 || (time != null && !line.startsWith(literal, end))) {
        return null;
      }
      bounds[2 * i - 2] = at;
      bounds[2 * i - 1] = end;
      at = end + literal.length();
    }
    return at == line.length() || line.charAt(at) <= ' '
        ? new Match(line, bounds, at, line.indexOf('\\', 0) >= 0)
        : null;
  }

  private static int unescapedIndex(Slice line, String literal, int from) {
    char first = literal.charAt(0);
    for (int at = line.indexOf(first, from); at >= 0; at = line.indexOf(first, at + 1)) {
      int slashes = 0;
      while (first == '"' && at - slashes > from && line.charAt(at - slashes - 1) == '\\') {
        slashes++;
      }
      if (slashes % 2 == 0 && line.startsWith(literal, at)) {
        return at;
      }
    }
    return -1;
  }

  private static int endOfWord(Slice line, int from) {
    int space = line.indexOf(' ', from);
    return space < 0 ? line.length() : space;
  }

  /** Takes the string out of a whole directive pasted from a server's configuration. */
  private static String unwrap(String format) {
    String text = format.strip();
    if (text.startsWith("log_format")) {
      return Pattern.compile("'([^']*)'")
          .matcher(text)
          .results()
          .map(piece -> piece.group(1))
          .collect(joining())
          .replace("\\t", "\t");
    }
    boolean apache = text.startsWith("LogFormat") && text.lastIndexOf('"') > text.indexOf('"');
    return (apache ? text.substring(text.indexOf('"') + 1, text.lastIndexOf('"')) : text)
        .replace("\\\"", "\"")
        .replace("\\t", "\t");
  }

  private static IntStream places(List<String> variables, String names) {
    return Arrays.stream(names.split(" ", -1))
        .mapToInt(variables::indexOf)
        .filter(place -> place >= 0);
  }

  @SuppressWarnings("EnumOrdinal") // An array lookup on the hottest path of ingest.
  private static int slot(HttpField field) {
    return field.ordinal();
  }
}
