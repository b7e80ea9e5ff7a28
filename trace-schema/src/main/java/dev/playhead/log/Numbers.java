package dev.playhead.log;

import dev.playhead.api.InputException;
import dev.playhead.trace.BadLine;
import dev.playhead.trace.Digits;
import dev.playhead.trace.Units;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Reads numbers as people and spreadsheets write them: {@code 1 234,5}, {@code 1:02:03}, {@code
 * 1.5x}.
 */
public final class Numbers {
  /** For formats that programs write. */
  public static final Numbers POINT = new Numbers("point", List::of);

  private static final Pattern PLAIN =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,3})?");
  private static final Pattern SPACES = Pattern.compile("(?<=\\d)[ '\u2019\u00a0\u202f](?=\\d{3})");

  /** One mark before three digits, which may be a decimal mark or group thousands. */
  private static final Pattern EITHER = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");

  private static final Pattern GROUPED =
      Pattern.compile("[-+]?[1-9]\\d{0,2}(?:([.,])\\d{3})(?:\\1\\d{3})*(?:(?!\\1)[.,]\\d+)?");
  private static final Pattern CLOCK =
      Pattern.compile("(?:(\\d{1,4}):)?(\\d{1,5}):([0-5]\\d(?:[.,]\\d+)?)");
  private static final Set<String> ABSENT =
      Set.of("", "-", "null", "nan", "none", "n/a", "na", "#n/a", "\\n", "undefined");
  private static final char UNKNOWN = 0;

  private final Supplier<List<String>> evidence;
  private char decimalMark;
  private boolean searched;

  /**
   * {@code evidence} gives other numbers of the file, to settle what a mark before three digits is.
   */
  public Numbers(String decimal, Supplier<List<String>> evidence) {
    this.evidence = evidence;
    decimalMark = decimal.isEmpty() ? UNKNOWN : decimal.equals("comma") ? ',' : '.';
  }

  /** NaN where there is no value. */
  public double number(String field, @Nullable String text) {
    if (text == null) {
      return Double.NaN;
    }
    long whole = Digits.value(text, 0, text.length());
    if (whole >= 0) {
      return (double) whole;
    }
    int point = text.indexOf('.');
    double decimal = Digits.decimal(text, point);
    if (decimal >= 0
        && (decimalMark == '.' || text.length() - point != 4 || text.charAt(0) == '0')) {
      return decimal;
    }
    if (text.length() <= 64 && ABSENT.contains(text.strip().toLowerCase(Locale.ROOT))) {
      return Double.NaN;
    }
    String plain =
        text.length() > 64
            ? ""
            : plain(SPACES.matcher(text.strip().replace('\u2212', '-')).replaceAll(""));
    if (!PLAIN.matcher(plain).matches()) {
      throw BadLine.of(field, text, "is not a number");
    }
    return Double.parseDouble(plain);
  }

  /** A size, of which a bare number counts {@code unit} bytes. It is 0 where there is no value. */
  public long bytes(String field, @Nullable String text, double unit) {
    long plain = text == null ? 0 : Digits.value(text, 0, text.length());
    if (text == null || (plain >= 0 && unit == 1)) {
      return plain;
    }
    // Bytes are whole, so a lone mark groups them unless the file's other numbers say otherwise.
    boolean grouped = unit == 1 && EITHER.matcher(text).matches() && search() == UNKNOWN;
    double bytes =
        hasUnit(text)
            ? withUnit(field, text, Units::bytes)
            : unit * number(field, grouped ? text.replaceAll("[.,]", "") : text);
    if (bytes < 0 || bytes > 1e17) {
      throw BadLine.of(field, text, "is out of range");
    }
    return Math.round(bytes);
  }

  public double seconds(String field, @Nullable String text) {
    return seconds(field, text, 1);
  }

  /**
   * Seconds, as {@code h:mm:ss}, {@code m:ss}, a number with a unit, or one that counts {@code
   * unit} seconds.
   */
  public double seconds(String field, @Nullable String text, double unit) {
    if (text != null && hasUnit(text)) {
      return withUnit(field, text, Units::seconds);
    }
    Matcher clock = text == null || text.indexOf(':') < 0 ? null : CLOCK.matcher(text.strip());
    if (clock == null || !clock.matches()) {
      // Milliseconds are as often grouped as they have three decimals.
      if (unit < 1 && text != null && EITHER.matcher(text).matches() && search() == UNKNOWN) {
        throw doubt(text);
      }
      return unit < 1 ? number(field, text) / Math.rint(1 / unit) : number(field, text) * unit;
    }
    double hours = clock.group(1) == null ? 0 : Integer.parseInt(clock.group(1));
    return 3600 * hours
        + 60.0 * Integer.parseInt(clock.group(2))
        + Double.parseDouble(clock.group(3).replace(',', '.'));
  }

  public double rate(@Nullable String text) {
    return number(
        "rate",
        text != null && (text.endsWith("x") || text.endsWith("X") || text.endsWith("×"))
            ? text.substring(0, text.length() - 1)
            : text);
  }

  /** Bits per second, as a number or with a unit. */
  public double bitrate(@Nullable String text) {
    return bitrate(text, 1);
  }

  double bitrate(@Nullable String text, double unit) {
    return text == null || !hasUnit(text)
        ? unit * number("bitrate", text)
        : 8
            * withUnit(
                "bitrate",
                text,
                rate -> Units.bytes(rate.matches(".*[\\d ][kKmMgG]") ? rate + "bit" : rate));
  }

  private static boolean hasUnit(String text) {
    return !text.isEmpty()
        && text.length() <= 64
        && !Character.isDigit(text.charAt(text.length() - 1))
        && Units.quantity(text).filter(quantity -> !quantity.unit().isEmpty()).isPresent();
  }

  private static double withUnit(String field, String text, ToDoubleFunction<String> parser) {
    try {
      return parser.applyAsDouble(text);
    } catch (InputException e) {
      throw BadLine.of(field, text, "has an unknown unit");
    }
  }

  private String plain(String text) {
    char mark = EITHER.matcher(text).matches() ? settle(text) : markOf(text);
    return mark == ','
        ? text.replace(".", "").replace(',', '.')
        : mark == '.' ? text.replace(",", "") : text;
  }

  /** The decimal mark that the text implies by itself. */
  private static char markOf(String text) {
    Matcher grouped = GROUPED.matcher(text);
    if (grouped.matches()) {
      return EITHER.matcher(text).matches() ? UNKNOWN : grouped.group(1).equals(",") ? '.' : ',';
    }
    boolean comma = text.indexOf(',') >= 0;
    return comma == (text.indexOf('.') >= 0) ? UNKNOWN : comma ? ',' : '.';
  }

  /** The decimal mark of the file, if it shows one. */
  private char search() {
    if (decimalMark == UNKNOWN && !searched) {
      searched = true;
      Set<Character> marks =
          evidence.get().stream()
              .filter(other -> other.matches("[-+]?[\\d.,]{1,30}"))
              .map(Numbers::markOf)
              .filter(mark -> mark != UNKNOWN)
              .collect(Collectors.toSet());
      decimalMark = marks.size() == 1 ? marks.iterator().next() : UNKNOWN;
    }
    return decimalMark;
  }

  private char settle(String text) {
    if (search() == UNKNOWN && text.indexOf(',') >= 0) {
      throw doubt(text);
    }
    return decimalMark == UNKNOWN ? '.' : decimalMark;
  }

  private static InputException doubt(String text) {
    return new InputException(
        "the "
            + (text.contains(",") ? "comma" : "point")
            + " in '"
            + text
            + "' may be a decimal mark or group thousands. Add --decimal comma or --decimal"
            + " point.");
  }
}
