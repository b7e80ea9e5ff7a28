package dev.playhead.trace;

/** Reads whole numbers in place, without a substring or an exception. */
public final class Digits {
  private Digits() {}

  /** The value of up to 18 digits, or -1 if the range holds anything else. */
  public static long value(String text, int from, int to) {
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
