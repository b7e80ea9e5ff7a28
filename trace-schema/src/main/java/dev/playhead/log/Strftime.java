package dev.playhead.log;

import dev.playhead.api.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A time that Apache writes by one or more {@code %{...}t}, with what stands between them. */
final class Strftime {
  private static final Pattern PIECE = Pattern.compile("%\\{(?:begin:|end:)?([^}]*)\\}t");
  private static final Pattern CONVERSION = Pattern.compile("%[-_0EO]?(.)|[^%]+");

  /** Such pieces with only punctuation between them. */
  static final String RUN = "%\\{[^}]*\\}t(?:[-.,:/ T]{0,2}%\\{[^}]*\\}t)*";

  private final Pattern pattern;

  /** The conversion that each group holds. */
  private final List<String> groups = new ArrayList<>();

  Strftime(String run) {
    String format =
        PIECE
            .matcher(run)
            .replaceAll(
                piece ->
                    Matcher.quoteReplacement(
                        switch (piece.group(1)) {
                          case "sec", "msec", "usec" ->
                              run.contains("_frac") && piece.group(1).equals("sec") ? "%s" : "%Q";
                          case "msec_frac" -> "%3";
                          case "usec_frac" -> "%6";
                          case "" -> "[%d/%b/%Y:%T %z]";
                          default -> piece.group(1);
                        }))
            .replace("%F", "%Y-%m-%d")
            .replace("%D", "%m/%d/%y")
            .replace("%c", "%a %b %e %T %Y")
            .replace("%T", "%H:%M:%S")
            .replace("%X", "%H:%M:%S")
            .replace("%R", "%H:%M")
            .replace("%r", "%I:%M:%S %p");
    StringBuilder regex = new StringBuilder();
    for (Matcher part = CONVERSION.matcher(format); part.find(); ) {
      if (part.group(1) == null) {
        regex.append(Pattern.quote(part.group()));
      } else {
        groups.add(part.group(1));
        regex.append('(').append(regex(part.group(1))).append(')');
      }
    }
    pattern = Pattern.compile(regex.toString());
  }

  private static String regex(String conversion) {
    return switch (conversion) {
      case "Y" -> "\\d{4}";
      case "y", "m", "d", "e", "H", "k", "I", "l", "M", "S" -> "[ \\d]?\\d";
      case "b", "B", "h", "a", "A", "p", "P", "Z" -> "[A-Za-z]{2,9}";
      case "z" -> "[-+]\\d{4}";
      case "s" -> "\\d{10}";
      case "Q" -> "\\d{1,19}";
      case "3", "6" -> "\\d{" + conversion + "}";
      default ->
          throw new InputException(
              "--log-format has %" + conversion + " in a time, which Playhead does not read.");
    };
  }

  /** Where the time that starts there ends, or -1 if none does. */
  int end(CharSequence line, int from) {
    Matcher time = pattern.matcher(line).region(from, line.length());
    return time.lookingAt() ? time.end() : -1;
  }

  /** The time in a form that {@link Times} reads. */
  String plain(String text) {
    Matcher time = pattern.matcher(text);
    if (!time.matches()) {
      return text;
    }
    String fraction = first(time, "36").isEmpty() ? "" : "." + first(time, "36");
    if (!first(time, "sQ").isEmpty()) {
      return first(time, "sQ") + fraction;
    }
    String year = first(time, "Y").isEmpty() ? "20" + first(time, "y") : first(time, "Y");
    return year
        + "-"
        + first(time, "mbBh")
        + "-"
        + first(time, "de")
        + " "
        + first(time, "HkIl")
        + ":"
        + first(time, "M")
        + (first(time, "S").isEmpty() ? "" : ":" + first(time, "S") + fraction)
        + " "
        + first(time, "pP")
        + " "
        + first(time, "zZ");
  }

  private String first(Matcher time, String conversions) {
    return conversions
        .chars()
        .map(conversion -> groups.indexOf(Character.toString(conversion)))
        .filter(place -> place >= 0)
        .mapToObj(place -> time.group(place + 1).strip())
        .findFirst()
        .orElse("");
  }
}
