package dev.playhead.log;

import dev.playhead.api.InputException;
import dev.playhead.media.Urls;
import dev.playhead.trace.Action;
import dev.playhead.trace.BadLine;
import dev.playhead.trace.EventBuilder;
import dev.playhead.trace.LineOutcome;
import dev.playhead.trace.Skip;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns rows with named columns into player events, viewings or requests, by the columns present.
 */
final class RowParser {
  private static final Map<HttpField, LogField> HTTP = new EnumMap<>(HttpField.class);

  static {
    for (HttpField field : HttpField.values()) {
      Arrays.stream(LogField.values())
          .filter(own -> own.name().equals(field.name()))
          .forEach(own -> HTTP.put(field, own));
    }
    HTTP.put(HttpField.USER, LogField.VIEWER);
  }

  private final Mapping mapping;
  private final Map<LogField, Integer> places;
  private final int datePlace;
  private final Times times;
  private final Numbers numbers;
  private final @Nullable HttpRequests requests;

  /** The cells of a row by their place among the names; null where it has none. */
  @FunctionalInterface
  interface Cells {
    @Nullable String get(int place);
  }

  /** {@code rows} reads the file afresh, to settle what one row leaves open. */
  RowParser(
      List<String> names,
      ReadOptions options,
      Consumer<String> assumptions,
      Supplier<Stream<Cells>> rows) {
    mapping = new Mapping(options.mapping());
    places = mapping.bind(names);
    requireColumns(names);
    places.forEach(
        (field, place) -> {
          if (!mapping.columns().containsKey(field)
              && !Mapping.normal(names.get(place)).equals(field.label())) {
            assumptions.accept(
                "the column '" + names.get(place) + "' is the " + field.label() + " (--map)");
          }
        });
    datePlace = names.stream().map(Mapping::normal).toList().indexOf("date");
    times =
        new Times(options, assumptions, () -> rows.get().map(this::time).filter(Objects::nonNull));
    numbers = new Numbers(options.decimal(), () -> numbers(rows));
    requests = isHttp(places) ? new HttpRequests(options, times) : null;
  }

  /** How many fields the names hold. A header has several. */
  static int fieldsAmong(List<String> names, Mapping mapping) {
    return mapping.bind(names).size();
  }

  /** Whether one of the names stands for the field. */
  static boolean holds(List<String> names, String field) {
    return new Mapping(Map.of())
        .bind(names).keySet().stream().anyMatch(bound -> bound.label().equals(field));
  }

  LineOutcome parse(Cells row) {
    if (requests != null) {
      return requests.parse(
          field ->
              field == HttpField.TIME
                  ? time(row)
                  : HTTP.containsKey(field) ? cell(row, HTTP.get(field)) : null);
    }
    Action action =
        places.containsKey(LogField.ACTION)
            ? mapping.action(cell(row, LogField.ACTION))
            : Action.VIEW;
    if (action == null) {
      return Skip.NOT_PLAYBACK;
    }
    double position = seconds(row, LogField.POSITION);
    double rate = numbers.rate(cell(row, LogField.RATE));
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
    String viewer = cell(row, LogField.VIEWER);
    String session = cell(row, LogField.SESSION);
    return new EventBuilder(
            times.micros(time(row)),
            viewer != null ? viewer : session,
            Urls.withoutTokens(cell(row, LogField.VIDEO)),
            action)
        .position(position)
        .from(seconds(row, LogField.FROM))
        .rate(rate)
        .duration(duration)
        .length(seconds(row, LogField.LENGTH))
        .bitrate(numbers.bitrate(cell(row, LogField.BITRATE)))
        .title(cell(row, LogField.TITLE))
        .session(session)
        .server(cell(row, LogField.SERVER));
  }

  private static boolean isHttp(Map<LogField, Integer> places) {
    return places.containsKey(LogField.URL)
        && !(places.containsKey(LogField.VIDEO)
            && (places.containsKey(LogField.ACTION) || places.containsKey(LogField.DURATION)));
  }

  private void requireColumns(List<String> names) {
    List<List<LogField>> needs =
        isHttp(places)
            ? List.of(
                List.of(LogField.TIME), List.of(LogField.CLIENT, LogField.VIEWER, LogField.SESSION))
            : List.of(
                List.of(LogField.TIME),
                List.of(LogField.VIEWER, LogField.SESSION),
                List.of(LogField.VIDEO),
                List.of(LogField.ACTION, LogField.DURATION));
    for (List<LogField> need : needs) {
      if (need.stream().noneMatch(places::containsKey)) {
        String field = need.get(0).label();
        throw new InputException(
            "no column holds the "
                + field
                + ". Name it with --map "
                + field
                + "=COLUMN. The columns are: "
                + String.join(", ", names)
                + ".");
      }
    }
    List<String> normal = names.stream().map(Mapping::normal).toList();
    places.forEach(
        (field, place) -> {
          if (!mapping.columns().containsKey(field)
              && Collections.frequency(normal, normal.get(place)) > 1) {
            throw new InputException(
                "two columns are called '" + names.get(place) + "'. Rename one of them.");
          }
        });
  }

  /** Refuses a mapping that names a column which the header lacks. */
  void requireMapped(List<String> names) {
    mapping
        .columns()
        .forEach(
            (field, column) -> {
              if (!places.containsKey(field)) {
                throw new InputException(
                    "the mapping names the column '"
                        + column
                        + "', but the columns are: "
                        + String.join(", ", names)
                        + ".");
              }
            });
  }

  /** The places of the columns that it reads, ascending. */
  List<Integer> places() {
    return Stream.concat(places.values().stream(), Stream.of(datePlace))
        .filter(place -> place >= 0)
        .distinct()
        .sorted()
        .toList();
  }

  /** Joins a time of day to the date in a column of its own. */
  private @Nullable String time(Cells row) {
    String time = cell(row, LogField.TIME);
    return time != null && datePlace >= 0 && time.matches("\\d\\d?:\\d\\d.*")
        ? row.get(datePlace) + " " + time
        : time;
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
                          LogField.LENGTH)
                      .map(field -> cell(row, field)))
          .filter(Objects::nonNull)
          .toList();
    }
  }

  private double seconds(Cells row, LogField field) {
    return numbers.seconds(field.label(), cell(row, field));
  }

  private @Nullable String cell(Cells row, @Nullable LogField field) {
    Integer place = places.get(field);
    String cell = place == null ? null : row.get(place);
    return cell == null || cell.isBlank() ? null : cell.replace('\u00a0', ' ').strip();
  }
}
