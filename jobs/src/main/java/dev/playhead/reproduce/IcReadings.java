package dev.playhead.reproduce;

/**
 * The papers do not say whether interval caching serves a block that lies on its free list. The strict form
 * misses it, and the lenient one hits.
 */
final class IcReadings {
  static final String STRICT = "strict IC";
  static final String LENIENT = "lenient IC";

  private IcReadings() {}

  /** {@code ic} or {@code icc}, as it is read. */
  static String policy(String name, String reading) {
    return reading.equals(STRICT) ? name + ":reuse=false" : name;
  }
}
