package dev.playhead.reproduce;

/**
 * The papers do not say whether interval caching serves a block that lies on its free list. The
 * strict form misses it, and the lenient one hits. ICC takes such blocks back by definition, so it
 * has one form.
 */
final class IcReadings {
  static final String STRICT = "strict IC";
  static final String LENIENT = "lenient IC";

  private IcReadings() {}

  /** The policy under that reading. */
  static String ic(String reading) {
    return reading.equals(STRICT) ? "ic:reuse=false" : "ic";
  }
}
