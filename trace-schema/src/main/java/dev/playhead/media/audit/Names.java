package dev.playhead.media.audit;

import dev.playhead.media.Packagers;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;

/** What the names of titles look like. */
final class Names {
  private static final Pattern DIGITS = Pattern.compile("\\d+");
  private static final Pattern SEPARATORS = Pattern.compile("[/.=~]");

  private Names() {}

  static boolean differOnlyInDigits(String one, String other) {
    return DIGITS.matcher(one).replaceAll("0").equals(DIGITS.matcher(other).replaceAll("0"));
  }

  /** Whether the names differ in one number alone, which is higher by one in the second. */
  static boolean countOn(String one, String other) {
    int from = Arrays.mismatch(one.toCharArray(), other.toCharArray());
    return from >= 0
        && DIGITS
            .matcher(one)
            .results()
            .anyMatch(
                number ->
                    number.end() > from
                        && number.start() <= from
                        && number.group().length() < 18
                        && other.equals(
                            one.substring(0, number.start())
                                + String.format(
                                    Locale.ROOT,
                                    "%0" + number.group().length() + "d",
                                    Long.parseLong(number.group()) + 1)
                                + one.substring(number.end())));
  }

  /** Whether each has an id of its own that means nothing to people. */
  static boolean areOpaque(String one, String other) {
    return hasOwnId(one, other) && hasOwnId(other, one);
  }

  static String topFolder(String title) {
    return title.substring(0, title.indexOf('/') + 1);
  }

  /** The folder that holds the title. */
  static String folder(String title) {
    return title.substring(0, title.lastIndexOf('/') + 1);
  }

  private static boolean hasOwnId(String name, String other) {
    return SEPARATORS
        .splitAsStream(name)
        .anyMatch(word -> !other.contains(word) && Packagers.isId(word));
  }
}
