package dev.playhead.log;

import dev.playhead.api.InputException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;

/** The units that a column's numbers may be in, as the end of its name or a mapping says. */
final class ColumnUnits {
  private static final Map<String, Double> SECONDS =
      table(
          "ns nanos nanoseconds=1e-9,us µs micros microseconds=1e-6,ms msec millis"
              + " milliseconds=1e-3,s sec secs seconds=1,min mins minutes=60,h hrs hours=3600");
  private static final Map<String, Double> BYTES =
      table("bytes=1,kb=1e3,mb=1e6,gb=1e9,kib=1024,mib=1048576,gib=1073741824");
  private static final Map<String, Double> BITS =
      table("bit bits bps=1,kbit kbits kbps=1e3,mbit mbits mbps=1e6");
  private static final Pattern WORD_BREAK =
      Pattern.compile("[^\\p{L}\\p{N}]+|(?<=\\p{Ll})(?=\\p{Lu})");

  private ColumnUnits() {}

  private static Map<String, Double> table(String text) {
    Map<String, Double> factors = new LinkedHashMap<>();
    for (String entry : text.split(",", -1)) {
      String[] halves = entry.split("=", 2);
      List.of(halves[0].split(" ", -1))
          .forEach(unit -> factors.put(unit, Double.valueOf(halves[1])));
    }
    return factors;
  }

  /** Each unit of the field with its worth in seconds, bytes or bit/s. */
  private static Map<String, Double> of(LogField field) {
    return switch (field) {
      case TIME, POSITION, FROM, DURATION, LENGTH, ELAPSED -> SECONDS;
      case BYTES, SIZE -> BYTES;
      case BITRATE -> BITS;
      default -> Map.of();
    };
  }

  static double factor(LogField field, String unit) {
    Double factor = of(field).get(Mapping.normal(unit));
    if (factor == null || (field == LogField.TIME && factor > 1)) {
      throw new InputException(
          "'"
              + unit
              + "' is no unit of the "
              + field.label()
              + ". Times take s, ms, us or ns, and lengths also min or h. Sizes take bytes, kB or"
              + " MB, and bitrates bit, kbit or Mbit.");
    }
    return factor;
  }

  /**
   * The unit of a normalized name that is one of the field's own with a unit, as in {@code
   * durationms}.
   */
  static Optional<Double> afterName(LogField field, String normal) {
    Map<String, Double> units = of(field);
    return field.names().stream()
        .filter(normal::startsWith)
        .map(name -> units.get(normal.substring(name.length()).replaceFirst("^in(?=.)", "")))
        .filter(Objects::nonNull)
        .findFirst();
  }

  /** The unit that ends any name, as in {@code watch_ms} or {@code Offset (min)}. */
  static Optional<Double> inName(LogField field, String name) {
    List<String> words = WORD_BREAK.splitAsStream(name.replaceFirst("/s\\W*$", "")).toList();
    return afterName(field, Mapping.normal(name))
        .or(
            () ->
                Optional.ofNullable(
                    words.size() < 2
                        ? null
                        : of(field).get(Mapping.normal(words.get(words.size() - 1)))));
  }
}
