package dev.playhead.log;

import dev.playhead.api.InputException;
import dev.playhead.trace.BadLine;
import dev.playhead.trace.Digits;
import dev.playhead.trace.Micros;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the times of one file: ISO 8601, the common log format, local dates and epoch numbers. */
final class Times {
  private static final String CLOCK =
      "(?<hour>\\d{1,2})[:.](?<minute>\\d{2})(?:[:.](?<second>\\d{2})(?:[.,](?<fraction>\\d{1,9}))?)?\\s*(?<half>[AaPp]\\.?[Mm]\\.?)?\\s*(?<zone>[-+A-Za-z(\\[].{0,60})?";
  private static final Pattern DATE_TIME =
      Pattern.compile(
          "(?:[A-Za-z]{3,9},? (?=\\d|[A-Za-z]{3}))?(?<a>\\d{1,4}|[A-Za-z]{3,9})(?<mark>[-/. ])"
              + " ?(?<b>\\d{1,2}|[A-Za-z]{3,9})[-/., ]{1,2}(?<c>\\d{1,4})(?:T|:|[,.]? +)"
              + CLOCK);
  private static final Pattern NUMBER = Pattern.compile("-?\\d{1,19}([.,]\\d{1,20})?");
  private static final Pattern OFFSET =
      Pattern.compile("(?:UTC|GMT)?([-+]\\d\\d(?::?\\d\\d)?)(?: ?[(\\[A-Z].*)?");
  private static final String MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec";
  private static final double EXCEL_EPOCH_DAYS = 25_569;
  private static final List<String> UNITS = List.of("s", "ms", "us", "ns");

  private final ReadOptions options;
  private final AssumptionSink assumptions;
  private final Supplier<Stream<String>> evidence;
  private String dateOrder;
  private String timeUnit;
  private @Nullable Boolean numbersAreDates;
  private String lastText = "";
  private long lastMicros;
  private @Nullable ZoneId statedZone;
  private final RepeatedHour repeatedHour = new RepeatedHour();

  /** {@code evidence} gives all times of the file, to settle the order of day and month. */
  Times(ReadOptions options, AssumptionSink assumptions, Supplier<Stream<String>> evidence) {
    this.options = options;
    this.assumptions = assumptions;
    this.evidence = evidence;
    dateOrder = options.dateOrder();
    timeUnit = options.timeUnit();
  }

  Times(ReadOptions options, AssumptionSink assumptions) {
    this(options, assumptions, Stream::empty);
  }

  /** The zone in which the format writes its times. */
  void assumeZone(ZoneId zone) {
    statedZone = zone;
  }

  /** What a bare number counts, in seconds, unless the user has said. */
  void assumeUnit(double seconds) {
    if (timeUnit.isEmpty()) {
      timeUnit = UNITS.get((int) Math.round(-Math.log10(seconds) / 3));
    }
  }

  long micros(@Nullable String text) {
    if (text == null || text.isBlank()) {
      throw new BadLine("the time is missing");
    }
    if (!text.equals(lastText)) {
      try {
        lastMicros =
            parse(
                text.length() > 100
                    ? ""
                    : text.strip().replace('\u202f', ' ').replace('\u00a0', ' '));
      } catch (DateTimeException | ArithmeticException e) {
        throw BadLine.of("time", text, "is not a valid time");
      }
      lastText = text;
    }
    return lastMicros;
  }

  private long parse(String text) {
    if (text.length() == 20
        && text.charAt(19) == 'Z'
        && text.charAt(4) == '-'
        && text.charAt(10) == 'T') {
      return Micros.of(Instant.parse(text));
    }
    // In the common log format, most times differ from the last only in their seconds.
    long seconds =
        text.length() == 26
                && text.charAt(17) == ':'
                && text.charAt(20) == ' '
                && text.charAt(2) == '/'
            ? Digits.value(text, 18, 20)
            : -1;
    if (seconds >= 0
        && seconds < 60
        && OFFSET.matcher(text).region(21, 26).matches()
        && text.regionMatches(0, lastText, 0, 18)
        && text.regionMatches(20, lastText, 20, 6)) {
      return lastMicros + (seconds - Digits.value(lastText, 18, 20)) * Micros.PER_SECOND;
    }
    boolean numeric = NUMBER.matcher(text).matches();
    if (numeric && !areNumbersDates(text)) {
      return epoch(new BigDecimal(text.replace(',', '.')));
    }
    Matcher matcher =
        DATE_TIME.matcher(Objects.requireNonNullElse(CompactDates.expand(text), text));
    if (matcher.matches()) {
      LocalDateTime local = date(matcher).atTime(clock(matcher));
      ZoneId zone = zone(matcher.group("zone"));
      if (zone instanceof ZoneOffset || zone.getRules().isFixedOffset()) {
        return Micros.of(local.atZone(zone).toInstant());
      }
      if (matcher.group("zone") == null) {
        assumptions.accept(RepeatedHour.ASSUMPTION);
        assumptions.reliesOnOrder();
      }
      return Micros.of(repeatedHour.place(local, zone));
    }
    if (numeric) {
      throw BadLine.of(
          "time",
          text,
          "is no date with a time of day, as the file's numbers are taken to be (--time-unit)");
    }
    if (text.matches("\\d[.,]\\d+[eE]\\+?\\d{1,2}")) {
      BigDecimal number = new BigDecimal(text.replace(',', '.'));
      if (number.precision() >= 10) {
        return epoch(number);
      }
      throw BadLine.of(
          "time", text, "has lost its last digits, as a spreadsheet rounds long numbers");
    }
    throw BadLine.of("time", text, "is neither a date with a time of day nor a number");
  }

  /** A file's numbers are compact dates if nearly all can be. Few of a clock's can. */
  private boolean areNumbersDates(String number) {
    if (numbersAreDates == null) {
      try (Stream<String> times = timeUnit.isEmpty() ? evidence.get() : Stream.empty()) {
        List<String> numbers =
            Stream.concat(times.limit(1000), Stream.of(number))
                .filter(NUMBER.asMatchPredicate())
                .toList();
        long dates = numbers.stream().filter(text -> CompactDates.expand(text) != null).count();
        numbersAreDates =
            timeUnit.isEmpty() ? 10 * dates >= 9L * numbers.size() : timeUnit.equals("date");
      }
      if (numbersAreDates && timeUnit.isEmpty()) {
        assumptions.accept("times that are numbers are dates without separators (--time-unit)");
      }
    }
    return numbersAreDates;
  }

  private long epoch(BigDecimal number) {
    double value = number.doubleValue();
    if (timeUnit.isEmpty() && looksLikeExcel(number)) {
      refuseIfAllLookLikeExcel(number);
    }
    String unit =
        !timeUnit.isEmpty() && !timeUnit.equals("date")
            ? timeUnit
            : value < 1e11 ? "s" : value < 1e14 ? "ms" : value < 1e17 ? "us" : "ns";
    if (unit.equals("excel")) {
      long millis = Math.round((value - EXCEL_EPOCH_DAYS) * 86_400_000);
      return Micros.of(
          LocalDateTime.ofInstant(Instant.ofEpochMilli(millis), ZoneOffset.UTC)
              .atZone(zone(null))
              .toInstant());
    }
    int shift = 6 - 3 * UNITS.indexOf(unit);
    return number.movePointRight(shift).setScale(0, RoundingMode.HALF_EVEN).longValueExact();
  }

  /** A spreadsheet's day numbers for the years 1995 to 2064, with a time of day. */
  private static boolean looksLikeExcel(BigDecimal number) {
    return number.scale() >= 4 && number.doubleValue() > 35_000 && number.doubleValue() < 60_000;
  }

  private void refuseIfAllLookLikeExcel(BigDecimal number) {
    try (Stream<String> times = evidence.get()) {
      if (times
          .limit(1000)
          .filter(text -> NUMBER.matcher(text).matches())
          .allMatch(text -> text.matches("[345]\\d{4}([.,].*)?"))) {
        throw new InputException(
            "the time "
                + number
                + " may be a spreadsheet's day number or seconds. Add --time-unit excel or"
                + " --time-unit s.");
      }
    }
    timeUnit = "s";
  }

  private LocalDate date(Matcher matcher) {
    String a = matcher.group("a");
    String b = matcher.group("b");
    int c = integer(matcher.group("c"));
    if (a.length() == 4 && Character.isDigit(a.charAt(0))) {
      return LocalDate.of(integer(a), month(b), c);
    }
    int year = c < 70 ? 2000 + c : c < 100 ? 1900 + c : c;
    boolean monthFirst =
        Character.isLetter(a.charAt(0))
            || (Character.isDigit(b.charAt(0)) && order(matcher).equals("mdy"));
    return monthFirst
        ? LocalDate.of(year, month(a), integer(b))
        : LocalDate.of(year, month(b), integer(a));
  }

  private String order(Matcher date) {
    if (dateOrder.isEmpty()) {
      try (Stream<String> times = evidence.get()) {
        dateOrder =
            Stream.concat(times, Stream.of(date.group()))
                .map(Times::impliedOrder)
                .filter(order -> !order.isEmpty())
                .findFirst()
                .orElseThrow(
                    () ->
                        new InputException(
                            "day and month cannot be told apart in '"
                                + date.group()
                                + "'. Add --date-order dmy or --date-order mdy."));
      }
      assumptions.accept(
          (dateOrder.equals("dmy")
                  ? "the day comes before the month"
                  : "the month comes before the day")
              + " (--date-order)");
    }
    return dateOrder;
  }

  private static String impliedOrder(String text) {
    Matcher date = DATE_TIME.matcher(text.strip());
    if (text.length() > 100
        || !date.lookingAt()
        || date.group("a").length() > 2
        || date.group("b").length() > 2) {
      return "";
    }
    // Dates with dots put the day first wherever they are written.
    return integer(date.group("b")) > 12
        ? "mdy"
        : integer(date.group("a")) > 12 || date.group("mark").equals(".") ? "dmy" : "";
  }

  private static int month(String text) {
    if (Character.isDigit(text.charAt(0))) {
      return integer(text);
    }
    return Math.floorDiv(MONTHS.indexOf(text.substring(0, 3).toLowerCase(Locale.ROOT)), 4) + 1;
  }

  private static LocalTime clock(Matcher matcher) {
    int hour = integer(matcher.group("hour"));
    String half = matcher.group("half");
    if (half != null) {
      hour = hour % 12 + (Character.toLowerCase(half.charAt(0)) == 'p' ? 12 : 0);
    }
    String second = matcher.group("second");
    String fraction = matcher.group("fraction");
    return LocalTime.of(
        hour,
        integer(matcher.group("minute")),
        second == null ? 0 : integer(second),
        fraction == null ? 0 : integer((fraction + "00000000").substring(0, 9)));
  }

  private ZoneId zone(@Nullable String text) {
    Matcher offset = OFFSET.matcher(text == null ? "" : text);
    if (offset.matches()) {
      return ZoneOffset.of(offset.group(1));
    }
    ZoneId given = options.timezone().isEmpty() ? null : ZoneId.of(options.timezone());
    if (text != null) {
      return Zones.named(text, given);
    }
    if (statedZone != null) {
      return statedZone;
    }
    assumptions.accept(
        "times without a zone are in " + (given == null ? "UTC" : given) + " (--timezone)");
    return given == null ? ZoneOffset.UTC : given;
  }

  /** Negative for what is no number, which no date accepts. */
  private static int integer(String text) {
    return (int) Digits.value(text, 0, text.length());
  }
}
