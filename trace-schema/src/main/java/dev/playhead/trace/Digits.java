package dev.playhead.trace;

/** Reads whole numbers in place, without a substring or an exception. */
public final class Digits {
  private Digits() {}

  /**
   * The value of up to 15 digits with a point among them, or NaN. It is the nearest double, since
   * both parts of the quotient are exact.
   */
  public static double decimal(CharSequence text, int point) {
    long whole = value(text, 0, point);
    long fraction = value(text, point + 1, text.length());
    if (whole < 0 || fraction < 0 || text.length() > 16) {
      return Double.NaN;
    }
    long scale = 1;
    for (int i = point + 1; i < text.length(); i++) {
      scale *= 10;
    }
    return (double) (whole * scale + fraction) / scale;
  }

  /** The value of up to 18 digits, or -1 if the range holds anything else. */
  public static long value(CharSequence text, int from, int to) {
    if (to <= from || to - from > 18 || to > text.length()) {
      return -1;
    }
    long value = 0;
    for (int i = from; i < to; i++) {
      int digit = text.charAt(i) - '0';
      if (digit < 0 || digit > 9) {
        return -1;
      }
      value = 10 * value + digit;
    }
    return value;
  }
}
