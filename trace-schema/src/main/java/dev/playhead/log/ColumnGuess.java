package dev.playhead.log;

import static java.util.stream.Collectors.joining;

import dev.playhead.api.InputException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * How to find a field among the columns whose names are not known. Patterns apply to names in lower
 * case, without punctuation.
 *
 * @param content what nearly all of its values look like
 * @param sure the names that are taken if the content fits
 * @param likely the names that stop the ingest if the content fits, so that the user decides
 * @param never the names of other things with such content
 * @param alternatives the fields that make it needless
 */
record ColumnGuess(
    LogField field,
    Predicate<String> content,
    String sure,
    String likely,
    String never,
    List<LogField> alternatives) {
  private static final String ANY = ".*";
  private static final String NOTHING = "(?!)";
  private static final String NUMBER = "\\d[\\d.,: '\u00a0\u202f]*(e\\+?\\d+)?";
  private static final String ELSEWHERE = "upstream|origin(?!al)|backend|target";

  static final ColumnGuess TIME =
      of(
          LogField.TIME,
          "\\d{9,19}([.,]\\d+)?|.*\\d{4}.*\\d[:.]\\d\\d.*|\\d\\d?[/.]\\d\\d?[/.]\\d\\d"
              + " .*|\\d{8}T\\d{4}.*",
          ".*(time|date|when|created|occurred|logged).*|.*(ed|sent)at",
          NOTHING,
          ".*(update|expir|modified|birth).*");
  static final ColumnGuess URL =
      of(
          LogField.URL,
          "(/|https?://).*",
          ".*(url|uri|path).*",
          NOTHING,
          ".*(refer|file|page|redirect|" + ELSEWHERE + ").*",
          LogField.REQUEST,
          LogField.VIDEO,
          LogField.ACTION);
  static final ColumnGuess REQUEST =
      of(
          LogField.REQUEST,
          "[A-Z]{3,8} (/|https?://).*",
          ANY,
          NOTHING,
          NOTHING,
          LogField.URL,
          LogField.VIDEO,
          LogField.ACTION);

  /** An export that has ids for URLs has them for clients too. */
  static final ColumnGuess CLIENT_ID =
      of(
          LogField.CLIENT,
          ANY,
          ".*(client|user|visitor|viewer|device|subscriber|customer)(id|hash|key)?|uid",
          NOTHING,
          NOTHING,
          LogField.VIEWER,
          LogField.SESSION,
          LogField.FORWARDED);

  private static final List<ColumnGuess> OF_REQUESTS =
      List.of(
          of(LogField.METHOD, "GET|HEAD|POST|PUT|OPTIONS|DELETE|PURGE", ANY, NOTHING, NOTHING),
          of(
              LogField.STATUS,
              "(20[0146]|30[12478]|4[0-9]{2}|50[0-4])([.,]0+)?|[2-5][.,]\\d\\d[eE]\\+0?2",
              ".*(status|code|resp|result).*|rc|sc",
              ANY,
              ".*(cache|port|byte|size|time|" + ELSEWHERE + ").*"),
          new ColumnGuess(
              LogField.CACHE,
              text ->
                  text.length() < 60 && !text.startsWith("/") && CacheStatus.of(text).hit() != null,
              ".*cache.*|(is|was|cdn|edge)?hit(miss)?",
              NOTHING,
              ".*(lookup|able|fill|control|key|valid).*",
              List.of()),
          of(
              LogField.CACHE,
              "(?i)(tcp_)?(hit|miss|expired|stale|bypass|pass|updating|revalidated)([-_ ,][-\\w"
                  + " ,]*)?",
              ANY,
              NOTHING,
              NOTHING),
          of(
              LogField.BYTES,
              NUMBER,
              ".*(bytes|octets|size|transferred).*|.*(resp|content|body).*len.*|sent",
              "b|sz|len|.*(length|volume|traffic|payload|data|amount|egress|sent|resp|body|out).*",
              "(?!.*(resp|sent)).*req.*|cs.*|.*(header|read|received|bytesin|time|port|status|code|"
                  + ELSEWHERE
                  + ").*|.*(id|ms)",
              LogField.SIZE),
          of(
              LogField.FORWARDED,
              Addresses.LIST,
              ".*(forwardedfor|realip|connectingip|trueclientip).*",
              NOTHING,
              NOTHING),
          of(
              LogField.CLIENT,
              Addresses.LIST,
              ".*(client|remote|source|src|visitor|user|viewer|peer).*|cip|ipaddr(ess)?",
              ANY,
              ".*(server|dest|dst|edge|local|" + ELSEWHERE + ").*|sip|host",
              LogField.VIEWER,
              LogField.SESSION,
              LogField.FORWARDED),
          of(
              LogField.CLIENT,
              ANY,
              NOTHING,
              ".*(client|user|visitor|viewer|device|session|subscriber|customer)(id|hash|key|name)?|uid|who",
              NOTHING,
              LogField.VIEWER,
              LogField.SESSION,
              LogField.FORWARDED),
          of(LogField.AGENT, ANY, ".*useragent(original|string)?|ua", NOTHING, NOTHING),
          of(LogField.RANGE, "bytes[= ]\\d.*", ANY, NOTHING, ".*accept.*"));
  private static final List<ColumnGuess> OF_EVENTS =
      List.of(
          of(
              LogField.POSITION,
              NUMBER,
              "(media|video|player|playback)?(position|playhead|currenttime)(in)?(s|secs?|seconds|ms|millis)?",
              "t|at|.*(pos|offset|playhead|videotime|mediatime|currenttime|playertime|timecode|start|progress|second|sec).*",
              ".*(percent|pct|id|timestamp|post|section|zone|utc)(?!eo).*"));
  private static final List<ColumnGuess> OF_TRACES =
      List.of(
          of(
              LogField.SIZE,
              NUMBER,
              ".*(bytes|size).*|len(gth)?",
              NOTHING,
              ".*(header|key).*",
              LogField.BYTES));

  private static ColumnGuess of(
      LogField field,
      String content,
      String sure,
      String likely,
      String never,
      LogField... alternatives) {
    return new ColumnGuess(
        field,
        Pattern.compile(content).asMatchPredicate(),
        sure,
        likely,
        never,
        List.of(alternatives));
  }

  static List<ColumnGuess> of(RowKind kind) {
    return switch (kind) {
      case EVENTS -> OF_EVENTS;
      case REQUESTS -> OF_REQUESTS;
      case TRACE -> OF_TRACES;
    };
  }

  /**
   * The field's place, if one of the free columns surely holds it. {@code values} has some of each.
   */
  Optional<Integer> find(List<String> names, Map<Integer, List<String>> values) {
    Map<Integer, String> fitting = new TreeMap<>();
    values.forEach(
        (place, cells) -> {
          String name = Mapping.normal(names.get(place));
          if (!name.matches(never)
              && 10
                      * cells.stream()
                          .filter(text -> text.length() < 4096 && content.test(text))
                          .count()
                  > 9L * cells.size()) {
            fitting.put(place, name);
          }
        });
    List<Integer> named = matching(fitting, sure);
    List<Integer> bodies = named.stream().filter(matching(fitting, ".*body.*")::contains).toList();
    List<Integer> best = bodies.isEmpty() ? named : bodies;
    if (best.stream().map(values::get).distinct().count() == 1) {
      return Optional.of(best.get(0));
    }
    List<Integer> doubtful = best.isEmpty() ? matching(fitting, likely) : best;
    if (doubtful.isEmpty()) {
      return Optional.empty();
    }
    throw new InputException(
        "no column is known to hold the "
            + field.label()
            + ", but "
            + doubtful.stream().map(place -> "'" + names.get(place) + "'").collect(joining(" or "))
            + " may. Add "
            + doubtful.stream()
                .map(place -> Mapping.flag(field, names.get(place)))
                .collect(joining(" or "))
            + (field == LogField.TIME || field == LogField.URL
                ? ""
                : ", or else " + Mapping.flag(field, Mapping.NONE))
            + " and run it again.");
  }

  private static List<Integer> matching(Map<Integer, String> names, String pattern) {
    return names.entrySet().stream()
        .filter(name -> name.getValue().matches(pattern))
        .map(Map.Entry::getKey)
        .toList();
  }
}
