package dev.playhead.policy;

import dev.playhead.api.InputException;
import dev.playhead.api.Internal;
import dev.playhead.trace.Units;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;

/** One setting of a policy, with its default and its inclusive range. */
public final class Parameter {
  private enum Kind {
    NUMBER,
    INTEGER,
    FLAG,
    CHOICE,
    DURATION,
    BYTES
  }

  private final String name;
  private final Kind kind;
  private final double fallback;
  private final double min;
  private final double max;
  private final String meaning;
  private final List<String> words;

  private Parameter(
      String name, Kind kind, double fallback, double min, double max, String meaning) {
    this(name, kind, fallback, min, max, meaning, List.of());
  }

  private Parameter(
      String name,
      Kind kind,
      double fallback,
      double min,
      double max,
      String meaning,
      List<String> words) {
    this.words = words;
    this.name = name;
    this.kind = kind;
    this.fallback = fallback;
    this.min = min;
    this.max = max;
    this.meaning = meaning;
  }

  public static Parameter number(
      String name, double fallback, double min, double max, String meaning) {
    return new Parameter(name, Kind.NUMBER, fallback, min, max, meaning);
  }

  public static Parameter integer(String name, int fallback, int min, int max, String meaning) {
    return new Parameter(name, Kind.INTEGER, fallback, min, max, meaning);
  }

  public static Parameter flag(String name, boolean fallback, String meaning) {
    return new Parameter(
        name, Kind.FLAG, fallback ? 1 : 0, 0, 1, meaning, List.of("false", "true"));
  }

  /** Its value is the place of a word among the words, and the first is the default. */
  @Internal
  public static Parameter choice(String name, List<String> words, String meaning) {
    return new Parameter(name, Kind.CHOICE, 0, 0, words.size() - 1, meaning, words);
  }

  /** In seconds, and written {@code 90s} or {@code 2h}. */
  @Internal
  public static Parameter duration(String name, String fallback, String min, String meaning) {
    return new Parameter(
        name,
        Kind.DURATION,
        Units.seconds(fallback),
        Units.seconds(min),
        Units.seconds("3650d"),
        meaning);
  }

  /** In bytes, and written {@code 512KiB} or {@code 4MB}. */
  @Internal
  public static Parameter bytes(String name, String fallback, String min, String meaning) {
    return new Parameter(
        name, Kind.BYTES, Units.bytes(fallback), Units.bytes(min), Units.bytes("1TiB"), meaning);
  }

  public String name() {
    return name;
  }

  public String meaning() {
    return meaning;
  }

  @Internal
  public double fallback() {
    return fallback;
  }

  @Internal
  public boolean isInteger() {
    return kind == Kind.INTEGER || kind == Kind.BYTES;
  }

  /** The valid values, in words. */
  @Internal
  public String choices() {
    return switch (kind) {
      case FLAG -> "true or false";
      case CHOICE -> String.join(" or ", words);
      case DURATION -> "a duration from " + format(min) + " to " + format(max);
      case BYTES -> "a size from " + format(min) + " to " + format(max);
      case INTEGER -> "a whole number from " + format(min) + " to " + format(max);
      case NUMBER -> "a number from " + format(min) + " to " + format(max);
    };
  }

  @Internal
  public String format(double value) {
    return switch (kind) {
      case FLAG, CHOICE -> words.get((int) value);
      case DURATION -> inWholeUnits(value, List.of("s", "m", "h", "d"), 60, 60, 24);
      case BYTES ->
          inWholeUnits(value, List.of("B", "KiB", "MiB", "GiB", "TiB"), 1024, 1024, 1024, 1024);
      case NUMBER, INTEGER -> Units.plain(value);
    };
  }

  /** In the largest unit that leaves no fraction. */
  private static String inWholeUnits(double value, List<String> units, int... steps) {
    int unit = 0;
    for (; unit < steps.length && value > 0 && value % steps[unit] == 0; unit++) {
      value /= steps[unit];
    }
    return Units.plain(value) + units.get(unit);
  }

  /** The value that the text stands for, if it is a valid one. */
  @Internal
  public OptionalDouble parse(String text) {
    if (!words.isEmpty()) {
      int value = words.indexOf(text.toLowerCase(Locale.ROOT));
      return value < 0 ? OptionalDouble.empty() : OptionalDouble.of(value);
    }
    try {
      double value =
          kind == Kind.DURATION
              ? Units.seconds(text)
              : kind == Kind.BYTES && !text.matches("\\d+")
                  ? Units.bytes(text)
                  : new BigDecimal(text).doubleValue();
      boolean valid = value >= min && value <= max && (!isInteger() || value == Math.rint(value));
      return valid ? OptionalDouble.of(value) : OptionalDouble.empty();
    } catch (NumberFormatException | InputException e) {
      return OptionalDouble.empty();
    }
  }
}
