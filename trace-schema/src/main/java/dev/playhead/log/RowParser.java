package dev.playhead.log;

import static java.util.Objects.requireNonNull;

import dev.playhead.api.InputException;
import dev.playhead.objects.Urls;
import dev.playhead.trace.Action;
import dev.playhead.trace.BadLine;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Digits;
import dev.playhead.trace.EventBuilder;
import dev.playhead.trace.LineOutcome;
import dev.playhead.trace.Skip;
import java.math.BigDecimal;
import java.net.URL;
import java.time.ZoneId;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns rows with named columns into player events, viewings or requests, by the columns present.
 */
final class RowParser {
  private static final double LONGEST_USUAL_SECONDS = 6 * 3600;
  private static final Pattern SCIENTIFIC = Pattern.compile("\\d[.,]\\d{1,18}[eE]\\+\\d{1,2}");
  private static final String UNTITLED = "untitled";
  private static final Map<HttpField, LogField> HTTP = new EnumMap<>(HttpField.class);

  static {
    for (HttpField field : HttpField.values()) {
      LogField.labelled(field.name().toLowerCase(Locale.ROOT))
          .ifPresent(logField -> HTTP.put(field, logField));
    }
    HTTP.put(HttpField.USER, LogField.VIEWER);
  }

  final Columns columns;
  private final Times times;
  private final Numbers numbers;
  private final HttpRequests requests;
  private final boolean logsStart;

  /** {@code rows} reads the file afresh, to settle what one row leaves open. */
  RowParser(
      List<String> names,
      ReadOptions options,
      AssumptionSink assumptions,
      Supplier<Stream<Cells>> rows) {
    this(names, Vendors.ofColumns(names, options).orElse(null), options, assumptions, rows);
  }

  RowParser(
      List<String> names,
      @Nullable Vendor vendor,
      ReadOptions options,
      AssumptionSink assumptions,
      Supplier<Stream<Cells>> rows) {
    columns = new Columns(names, vendor, options, rows);
    columns.assumptions().forEach(assumptions::accept);
    times =
        new Times(
            options, assumptions, () -> rows.get().map(columns::time).filter(Objects::nonNull));
    if (vendor != null && !vendor.zone().isEmpty()) {
      times.assumeZone(ZoneId.of(vendor.zone()));
    }
    // A name such as time_msec may stand over epoch seconds, whose size tells their unit.
    columns
        .unit(LogField.TIME)
        .filter(
            unit ->
                unit <= 1
                    && (columns.mapping.unit(LogField.TIME).isPresent()
                        || median(LogField.TIME) < 1e9))
        .ifPresent(times::assumeUnit);
    numbers = new Numbers(options.decimal(), () -> numbers(rows));
    requests = new HttpRequests(options, times, assumptions);
    logsStart = vendor != null && vendor.logsStart();
    if (Stream.of(LogField.BYTES, LogField.SIZE)
        .flatMap(field -> columns.sample(field).stream())
        .anyMatch(RowParser::hasLostDigits)) {
      assumptions.accept(
          "sizes are exact, though a spreadsheet has rounded them to forms such as 1.84E+06");
    }
    for (LogField field : List.of(LogField.DURATION, LogField.POSITION)) {
      if (columns.unit(field).isEmpty() && median(field) > LONGEST_USUAL_SECONDS) {
        assumptions.accept(
            "the "
                + field.label()
                + " is in seconds, though it is mostly over 6 hours (--map unit."
                + field.label()
                + "=ms)");
      }
    }
    if (columns.unit(LogField.BITRATE).isEmpty()
        && median(LogField.BITRATE) < Catalogue.LEAST_BITRATE) {
      assumptions.accept(
          "the bitrate is in bit/s, though it is mostly too low for a video (--map"
              + " unit.bitrate=kbit)");
    }
  }

  /** Refuses a mapping that names a column which the header lacks. */
  static void requireMapped(List<String> names, ReadOptions options) {
    List<String> missing = new Mapping(options.mapping()).missing(names);
    if (!missing.isEmpty()) {
      throw new InputException(
          "the mapping names the column '"
              + missing.get(0)
              + "', but the columns are: "
              + String.join(", ", names)
              + ".");
    }
  }

  LineOutcome parse(Cells row) {
    if (!columns.isSigned(row)) {
      return Skip.OTHER_LOG;
    }
    if (columns.isDropped(row)) {
      return Skip.DROPPED;
    }
    return switch (columns.kind) {
      case EVENTS -> event(row);
      case REQUESTS ->
          requests.parse(HttpRequests.Fields.ofTexts(field -> ofRequest(row, field), logsStart));
      case TRACE -> object(row);
    };
  }

  private LineOutcome event(Cells row) {
    Action action =
        columns.has(LogField.ACTION)
            ? columns.mapping.action(columns.get(row, LogField.ACTION))
            : Action.VIEW;
    if (action == null) {
      return Skip.NOT_PLAYBACK;
    }
    double position = seconds(row, LogField.POSITION);
    double rate = numbers.rate(columns.get(row, LogField.RATE));
    double duration = action == Action.VIEW ? seconds(row, LogField.DURATION) : Double.NaN;
    LogField needed =
        action == Action.SEEK
            ? LogField.POSITION
            : action == Action.RATE
                ? LogField.RATE
                : action == Action.VIEW ? LogField.DURATION : null;
    if (needed != null
        && Double.isNaN(
            action == Action.SEEK ? position : action == Action.RATE ? rate : duration)) {
      throw new BadLine("the " + needed.label() + " is missing");
    }
    String viewer = columns.get(row, LogField.VIEWER);
    String session = columns.get(row, LogField.SESSION);
    return new EventBuilder(
            times.micros(columns.time(row)),
            viewer != null ? viewer : session,
            Urls.withoutTokens(columns.get(row, LogField.VIDEO)),
            action)
        .position(position)
        .from(seconds(row, LogField.FROM))
        .rate(rate)
        .duration(duration)
        .length(seconds(row, LogField.LENGTH))
        .bitrate(numbers.bitrate(columns.get(row, LogField.BITRATE), unit(LogField.BITRATE)))
        .title(columns.get(row, LogField.TITLE))
        .course(columns.get(row, LogField.COURSE))
        .session(session)
        .server(columns.get(row, LogField.SERVER));
  }

  private @Nullable String ofRequest(Cells row, HttpField field) {
    LogField logField = HTTP.get(field);
    String cell = logField == null ? null : columns.get(row, logField);
    return switch (field) {
      case TIME -> columns.time(row);
      case STATUS, RANGE -> whole(field.name(), cell);
      case VIDEO -> columns.hasIds ? title(row) : null;
      case URL, METHOD ->
          cell != null
              ? columns.hasIds ? whole(field.name(), cell) : cell
              : ofRequestLine(columns.get(row, LogField.REQUEST), field);
      case BYTES, SIZE -> cell == null ? null : Long.toString(bytes(row, requireNonNull(logField)));
      case ELAPSED -> cell == null ? null : elapsed(row);
      default -> cell;
    };
  }

  private String title(Cells row) {
    return Stream.of(LogField.VIDEO, LogField.TITLE)
        .map(field -> Urls.withoutTokens(columns.get(row, field)))
        .filter(title -> title != null && !title.equals("-"))
        .findFirst()
        .orElse(UNTITLED);
  }

  /**
   * The digits of a whole number that a spreadsheet wrote as {@code 2.00E+02} or {@code 200,00}.
   */
  private static @Nullable String whole(String field, @Nullable String cell) {
    if (cell == null || Digits.value(cell, 0, cell.length()) >= 0) {
      return cell;
    }
    if (hasLostDigits(cell)) {
      throw BadLine.of(
          field.toLowerCase(Locale.ROOT),
          cell,
          "has lost its last digits, as a spreadsheet rounds long numbers");
    }
    return SCIENTIFIC.matcher(cell).matches()
        ? new BigDecimal(cell.replace(',', '.')).stripTrailingZeros().toPlainString()
        : cell.replaceFirst("^(\\d+)[.,]0{1,2}$", "$1");
  }

  private static boolean hasLostDigits(String cell) {
    return SCIENTIFIC.matcher(cell).matches() && new BigDecimal(cell.replace(',', '.')).scale() < 0;
  }

  private static @Nullable String ofRequestLine(@Nullable String line, HttpField field) {
    if (line == null || line.startsWith("/") || line.startsWith("http")) {
      return field == HttpField.URL ? line : null;
    }
    int space = line.indexOf(' ');
    int protocol = line.lastIndexOf(" HTTP/");
    if (space < 0) {
      return null;
    }
    return field == HttpField.METHOD
        ? line.substring(0, space)
        : line.substring(space + 1, protocol > space ? protocol : line.length());
  }

  /** A column of that name may also hold a date. */
  private @Nullable String elapsed(Cells row) {
    try {
      return Double.toString(
          unit(LogField.ELAPSED) * numbers.number("elapsed", columns.get(row, LogField.ELAPSED)));
    } catch (BadLine e) {
      return null;
    }
  }

  private LineOutcome object(Cells row) {
    String cell = columns.get(row, LogField.OBJECT);
    String key = cell != null && cell.contains("+") ? whole("object", cell) : cell;
    long size =
        columns.has(LogField.SIZE)
            ? bytes(row, LogField.SIZE)
            : columns.has(LogField.BYTES) ? bytes(row, LogField.BYTES) : 1;
    if (key == null || size == 0) {
      throw new BadLine(key == null ? "the object is missing" : "the object has no size");
    }
    long number = key.startsWith("0") && key.length() > 1 ? -1 : Digits.value(key, 0, key.length());
    return EventBuilder.ofObject(
        columns.has(LogField.TIME) ? times.micros(columns.time(row)) : 0,
        number >= 0 ? number : Digests.of(key),
        size);
  }

  private long bytes(Cells row, LogField field) {
    return numbers.bytes(field.label(), columns.get(row, field), unit(field));
  }

  private double seconds(Cells row, LogField field) {
    return numbers.seconds(field.label(), columns.get(row, field), unit(field));
  }

  private double unit(LogField field) {
    return columns.unit(field).orElse(1.0);
  }

  /** Of the plain numbers above zero in the first rows. NaN without any. */
  private double median(LogField field) {
    double[] values =
        columns.sample(field).stream()
            .filter(text -> text.matches("\\d{1,19}(\\.\\d{1,2}|\\.\\d{4,20})?|\\d{4,19}\\.\\d{3}"))
            .mapToDouble(Double::parseDouble)
            .filter(value -> value > 0)
            .sorted()
            .toArray();
    return values.length == 0 ? Double.NaN : values[values.length / 2];
  }

  private List<String> numbers(Supplier<Stream<Cells>> rows) {
    try (Stream<Cells> all = rows.get()) {
      return all.limit(10_000)
          .flatMap(
              row ->
                  Stream.of(
                          LogField.POSITION,
                          LogField.FROM,
                          LogField.RATE,
                          LogField.DURATION,
                          LogField.LENGTH,
                          LogField.BYTES,
                          LogField.SIZE,
                          LogField.ELAPSED)
                      .map(field -> columns.get(row, field)))
          .filter(Objects::nonNull)
          .toList();
    }
  }
}
