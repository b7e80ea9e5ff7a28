package dev.playhead.media;

import static java.util.Objects.requireNonNull;

import dev.playhead.api.InputException;
import dev.playhead.trace.BadLine;
import dev.playhead.trace.Digits;
import dev.playhead.trace.UserPattern;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A regular expression whose named groups give the parts of a URL their roles. A role in several
 * places has numbered groups, as in {@code video} and {@code video2}. It has no bearing on objects.
 */
public final class UrlPattern {
  private static final Pattern GROUP = Pattern.compile("\\(\\?<(([a-z]+)\\d*)>");
  private static final DateTimeFormatter DATE =
      DateTimeFormatter.ofPattern("uuuuMMddHHmmss", Locale.ROOT);

  private static final long MOST_LAPS = 10_000_000_000L;

  private final UserPattern pattern;
  private final EnumMap<Role, List<String>> groups = new EnumMap<>(Role.class);
  private final Map<String, Boolean> audio = new HashMap<>();

  /** What a part of a URL says. */
  public enum Role {
    VIDEO,
    RENDITION,
    SEGMENT,
    /** Counts the folders in each of which the segments' numbers start again. */
    LAP,
    /** A part of the segment, as low-latency players fetch. */
    SUBSEGMENT,
    /** A position written as a date with its time. */
    DATE,
    /** The first byte of a range. */
    RANGE,
    TOKEN,
    /** Selects the content, and is stored only as a digest. */
    DETAIL;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** For one thread. */
  public UrlPattern(String regex) {
    pattern = new UserPattern("--url-pattern", regex);
    for (Role role : Role.values()) {
      groups.put(
          role,
          GROUP
              .matcher(regex)
              .results()
              .filter(group -> group.group(2).equals(role.label()))
              .map(group -> group.group(1))
              .toList());
    }
    if (!has(Role.VIDEO)) {
      throw new InputException(
          "--url-pattern needs the group (?<video>...), and may have (?<rendition>...) and"
              + " (?<segment>...).");
    }
  }

  public boolean has(Role role) {
    return !requireNonNull(groups.get(role)).isEmpty();
  }

  /** Null if the pattern is not found in the text. */
  public @Nullable MediaName name(String text) {
    UserPattern.Match match = pattern.find(text);
    if (match == null) {
      return null;
    }
    String number = part(match, Role.SEGMENT, "");
    String date = part(match, Role.DATE, "");
    long segment =
        !date.isEmpty()
            ? millis(date)
            : number.isEmpty() ? MediaName.WHOLE_FILE : Digits.value(number, 0, number.length());
    if (segment < 0 && !(number + date).isEmpty()) {
      throw new BadLine("the segment that --url-pattern finds is not a number");
    }
    String range = part(match, Role.RANGE, "");
    long start = Digits.value(range, 0, range.length());
    String video = part(match, Role.VIDEO, "/");
    String rendition = part(match, Role.RENDITION, "#");
    if (audio.size() > 100_000) {
      audio.clear();
    }
    return new MediaName(
        video.isEmpty() ? "/" : video,
        rendition,
        audio.computeIfAbsent(rendition, Packagers::namesAudio) || Packagers.endsLikeAudio(text),
        segment,
        1,
        part(match, Role.TOKEN, "/"),
        part(match, Role.DETAIL, "/"),
        range.isEmpty() || start < 0 ? null : start,
        count(match, Role.LAP, 0),
        count(match, Role.SUBSEGMENT, MediaName.WHOLE_SEGMENT));
  }

  private long count(UserPattern.Match match, Role role, long absent) {
    String digits = part(match, role, "");
    long count = digits.isEmpty() ? absent : Digits.value(digits, 0, digits.length());
    if (!digits.isEmpty() && (count < 0 || count > MOST_LAPS)) {
      throw new BadLine("the " + role.label() + " that --url-pattern finds is not a count");
    }
    return count;
  }

  /** The text with dots in place of tokens and details. For a learned pattern. */
  public String concealed(String text) {
    Matcher match = Pattern.compile(pattern.text()).matcher(text);
    StringBuilder shown = new StringBuilder(text);
    if (match.find()) {
      Stream.of(Role.TOKEN, Role.DETAIL)
          .flatMap(role -> requireNonNull(groups.get(role)).stream())
          .filter(group -> match.start(group) < match.end(group))
          .sorted(Comparator.comparingInt(group -> -match.start(group)))
          .forEach(group -> shown.replace(match.start(group), match.end(group), "…"));
    }
    return shown.toString();
  }

  /**
   * Since 1970, for the digits of a date with its time and perhaps milliseconds. -1 for anything
   * else.
   */
  public static long millis(String date) {
    String digits = date.replaceAll("\\D", "");
    try {
      return (digits.length() == 14 || digits.length() == 17) && digits.startsWith("20")
          ? 1000 * LocalDateTime.parse(digits.substring(0, 14), DATE).toEpochSecond(ZoneOffset.UTC)
              + Long.parseLong("0" + digits.substring(14))
          : -1;
    } catch (DateTimeException e) {
      return -1;
    }
  }

  private String part(UserPattern.Match match, Role role, String between) {
    String text = "";
    for (String group : requireNonNull(groups.get(role))) {
      String captured = Objects.requireNonNullElse(match.group(group), "");
      text = text.isEmpty() ? captured : text + between + captured;
    }
    return text;
  }
}
