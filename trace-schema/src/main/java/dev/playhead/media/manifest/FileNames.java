package dev.playhead.media.manifest;

/** The numbers in file names, by which thousands of names become one pattern. */
final class FileNames {
  /** More might not fit a long. */
  static final int MAX_DIGITS = 18;

  private FileNames() {}

  /** The end of the digits that begin here, which is here if there are none. */
  static int digitsEnd(String text, int from) {
    int end = from;
    while (end < text.length() && isDigit(text.charAt(end))) {
      end++;
    }
    return end;
  }

  /** The start of the digits that end here. */
  static int digitsStart(String text, int to) {
    int start = to;
    while (start > 0 && isDigit(text.charAt(start - 1))) {
      start--;
    }
    return start;
  }

  /** The name with a slash for the number, so that no real name equals it. */
  static String pattern(String name, int numberStart, int numberEnd) {
    return name.substring(0, numberStart) + '/' + name.substring(numberEnd);
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }
}
