package dev.playhead.trace;

import org.jspecify.annotations.Nullable;

/**
 * Splits a URL into its <em>stem</em> and the number in its file's name. The stem has ones in place
 * of the number's digits, so {@code /a/seg-042.ts} is {@code /a/seg-011.ts} and 42. Nothing is
 * lost, and a log has far fewer stems than URLs, so what is costly is done once for each stem.
 */
public final class Stems {
  /** The number of a URL that has none. */
  public static final long NO_NUMBER = -1;

  private static final int MOST_DIGITS = 18;

  private Stems() {}

  /** Where a number stands in a URL, without its leading zeros. */
  public record Place(int from, int to) {}

  /**
   * The last number in the file's name that stands apart from letters, or else the last. Null if
   * there is none.
   */
  public static @Nullable Place find(CharSequence url) {
    int name = 0;
    int end = 0;
    int ending = -1;
    for (; end < url.length(); end++) {
      char letter = url.charAt(end);
      if (letter == '?' || letter == ';') {
        break;
      }
      name = letter == '/' ? end + 1 : name;
      ending = letter == '.' ? end : ending;
    }
    end = ending >= name ? ending : end;
    Place last = null;
    for (int to = end; to > name; to--) {
      int from = to;
      while (from > name && isDigit(url.charAt(from - 1))) {
        from--;
      }
      if (from < to && to - from <= MOST_DIGITS && !isInEscape(url, from)) {
        if ((from == name || !isLetter(url.charAt(from - 1)))
            && (to == end || !isLetter(url.charAt(to)))) {
          return withoutZeros(url, from, to);
        }
        last = last != null ? last : withoutZeros(url, from, to);
      }
      to = from < to ? from : to;
    }
    return last;
  }

  /** The stem's URL that has this number. */
  public static String url(String stem, long number) {
    Place place = number == NO_NUMBER ? null : find(stem);
    return place == null ? stem : stem.substring(0, place.from) + number + stem.substring(place.to);
  }

  private static Place withoutZeros(CharSequence url, int from, int to) {
    while (from < to - 1 && url.charAt(from) == '0') {
      from++;
    }
    return new Place(from, to);
  }

  private static boolean isInEscape(CharSequence url, int at) {
    return (at > 0 && url.charAt(at - 1) == '%') || (at > 1 && url.charAt(at - 2) == '%');
  }

  private static boolean isDigit(char letter) {
    return letter >= '0' && letter <= '9';
  }

  private static boolean isLetter(char letter) {
    return (letter | 0x20) >= 'a' && (letter | 0x20) <= 'z';
  }
}
