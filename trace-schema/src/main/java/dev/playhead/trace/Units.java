package dev.playhead.trace;

import static java.util.Objects.requireNonNull;

import dev.playhead.api.InputException;
import dev.playhead.api.Internal;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads and writes quantities with units: {@code 4GiB}, {@code 400Mbit}, {@code 20ms}. */
public final class Units {
  private static final Pattern QUANTITY =
      Pattern.compile("\\s*(\\d+(?:\\.\\d+)?|\\.\\d+)\\s*([a-zA-Z%/]*)\\s*");
  private static final Pattern DATA = Pattern.compile("([kmgtp]?)(i?)(b|bit|bits|bps)(?:/s)?");
  private static final Map<String, Double> SECONDS =
      Map.of(
          "us", 1e-6, "ms", 1e-3, "", 1.0, "s", 1.0, "m", 60.0, "min", 60.0, "h", 3600.0, "d",
          86_400.0);

  private Units() {}

  /** A number and the letters after it. */
  public record Quantity(BigDecimal amount, String unit) {}

  public static Optional<Quantity> quantity(String text) {
    Matcher matcher = QUANTITY.matcher(text);
    return matcher.matches()
        ? Optional.of(new Quantity(new BigDecimal(matcher.group(1)), matcher.group(2)))
        : Optional.empty();
  }

  /**
   * Bytes, or bytes per second. {@code MB} is 10^6 bytes, {@code MiB} 2^20, {@code Mbit} 10^6 bits.
   */
  public static double bytes(String text) {
    Quantity quantity = quantity(text).orElse(null);
    Matcher unit = DATA.matcher(quantity == null ? "" : quantity.unit().toLowerCase(Locale.ROOT));
    if (quantity == null || !unit.matches()) {
      throw new InputException(
          "'"
              + text
              + "' is not an amount of data. Give a number and a unit, as in 30MB, 4GiB or"
              + " 400Mbit.");
    }
    int power = unit.group(1).isEmpty() ? 0 : "kmgtp".indexOf(unit.group(1)) + 1;
    BigDecimal scale = BigDecimal.valueOf(unit.group(2).isEmpty() ? 1000 : 1024).pow(power);
    return quantity.amount().multiply(scale).doubleValue() / (unit.group(3).equals("b") ? 1 : 8);
  }

  public static double seconds(String text) {
    return quantity(text)
        .filter(quantity -> SECONDS.containsKey(quantity.unit()))
        .map(
            quantity ->
                quantity.amount().doubleValue() * requireNonNull(SECONDS.get(quantity.unit())))
        .orElseThrow(
            () ->
                new InputException(
                    "'"
                        + text
                        + "' is not a duration. Give one such as 20ms, 90s, 30m, 8h or 1d."));
  }

  /** A share from 0 to 1, written {@code 10%} or {@code 0.1}. */
  public static double share(String text) {
    return quantity(text)
        .filter(quantity -> quantity.unit().isEmpty() || quantity.unit().equals("%"))
        .map(
            quantity ->
                quantity.amount().movePointLeft(quantity.unit().isEmpty() ? 0 : 2).doubleValue())
        .filter(share -> share <= 1)
        .orElseThrow(
            () ->
                new InputException(
                    "'" + text + "' is not a share. Give one from 0 to 1, or from 0% to 100%."));
  }

  /** The shortest plain decimal that reads back as the value. */
  public static String plain(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }

  /** The value to three significant digits. */
  public static String rounded(double value) {
    return Double.isFinite(value)
        ? plain(BigDecimal.valueOf(value).round(new MathContext(3)).doubleValue())
        : plain(value);
  }

  /** With its sign and that many decimals. What rounds to zero is never negative. */
  @Internal
  public static String signed(double value, int decimals) {
    BigDecimal rounded = BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_UP);
    return (rounded.signum() < 0 ? "" : "+") + rounded.toPlainString();
  }

  public static String formatBytes(double bytes) {
    return scaled(bytes, 1024, List.of("B", "KiB", "MiB", "GiB", "TiB", "PiB"));
  }

  public static String formatBandwidth(double bytesPerSecond) {
    return scaled(
        bytesPerSecond * 8, 1000, List.of("bit/s", "kbit/s", "Mbit/s", "Gbit/s", "Tbit/s"));
  }

  public static String formatCount(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  /** A count with its noun: {@code 1 file}, {@code 1,200 files}. */
  public static String formatCount(long count, String noun) {
    return formatCount(count) + " " + noun + (count == 1 ? "" : "s");
  }

  public static String formatPercent(double share) {
    return rounded(share * 100) + "%";
  }

  public static String formatDuration(double seconds) {
    if (seconds < 120) {
      return rounded(seconds) + " s";
    }
    return seconds < 7200 ? rounded(seconds / 60) + " min" : rounded(seconds / 3600) + " h";
  }

  private static String scaled(double value, int step, List<String> units) {
    int unit = 0;
    while (value >= step && unit < units.size() - 1) {
      value /= step;
      unit++;
    }
    return rounded(value) + " " + units.get(unit);
  }
}
