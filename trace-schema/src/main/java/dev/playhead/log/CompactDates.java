package dev.playhead.log;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Dates without separators, such as {@code 20240314090000} or {@code 20240314T0900Z}. */
final class CompactDates {
  private static final String DAY = "(0[1-9]|1[0-2])(0[1-9]|[12]\\d|3[01])";
  private static final Pattern FULL_YEAR =
      Pattern.compile(
          "((?:19[789]|20\\d)\\d)"
              + DAY
              + "(?:[-T_"
              + " ]?([01]\\d|2[0-3])(?::?([0-5]\\d)(?::?([0-5]\\d)(?:[.,:](\\d{1,9})|(\\d{3}|\\d{6}))?)?)?)?("
              + " ?[-+A-Za-z].*)?");
  private static final Pattern SHORT_YEAR =
      Pattern.compile("[0-4]\\d" + DAY + "([01]\\d|2[0-3])[0-5]\\d[0-5]\\d");

  private CompactDates() {}

  /** The same in ISO 8601, or null if it is no such date. It may still be meant as a number. */
  static @Nullable String expand(String text) {
    Matcher date = FULL_YEAR.matcher(text);
    if (!date.matches()
        && !(SHORT_YEAR.matcher(text).matches() && date.reset("20" + text).matches())) {
      return null;
    }
    String day = date.group(1) + "-" + date.group(2) + "-" + date.group(3);
    if (date.group(4) == null) {
      return day;
    }
    String fraction =
        Objects.requireNonNullElse(date.group(7), Objects.requireNonNullElse(date.group(8), "0"));
    return day
        + "T"
        + date.group(4)
        + ":"
        + Objects.requireNonNullElse(date.group(5), "00")
        + ":"
        + Objects.requireNonNullElse(date.group(6), "00")
        + "."
        + fraction
        + Objects.requireNonNullElse(date.group(9), "");
  }
}
