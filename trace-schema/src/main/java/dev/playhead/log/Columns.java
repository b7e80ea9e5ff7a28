package dev.playhead.log;

import static java.util.stream.Collectors.joining;

import dev.playhead.api.InputException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which columns of a table hold which fields. The user's mapping comes first. Then a vendor's,
 * whose signature the table has, or else the columns' names and their content.
 */
final class Columns {
  private static final int SAMPLE_ROWS = 200;
  private static final int MOST_NAMED = 12;

  /** Keys of a JSON object can be ids, which must not be stored. */
  private static final Pattern PLAIN_NAME =
      Pattern.compile("(?!.*\\d{5})(?!.*\\d\\.\\d)@?[\\p{L}\\w][\\p{L}\\w .()/%-]{0,60}");

  final Mapping mapping;
  final RowKind kind;
  private final @Nullable Vendor vendor;
  private final Map<LogField, List<Integer>> places;
  private final Map<LogField, Double> units = new EnumMap<>(LogField.class);
  private final List<Integer> signature;
  private final Supplier<Stream<Cells>> rows;
  private final int datePlace;
  private List<String> names;
  private @Nullable List<Cells> sample;

  /** {@code rows} reads the table afresh. */
  Columns(
      List<String> names,
      @Nullable Vendor vendor,
      ReadOptions options,
      Supplier<Stream<Cells>> rows) {
    this.names = names;
    this.vendor = vendor;
    this.rows = rows;
    mapping =
        new Mapping(
            vendor == null ? options.mapping() : vendor.mappingWith(options.mapping(), names));
    places = bind();
    signature = vendor == null ? List.of() : vendor.signatureAmong(names);
    datePlace = names.stream().map(Mapping::normal).toList().indexOf("date");
    List.of(ColumnGuess.TIME, ColumnGuess.REQUEST, ColumnGuess.URL).forEach(this::guess);
    kind = RowKind.of(places, names);
    places.keySet().retainAll(kind.fields());
    requireNeeded();
    ColumnGuess.of(kind).forEach(this::guess);
    findUnits();
  }

  /** How many fields the names hold. A header has several. */
  static int fieldsAmong(List<String> names, ReadOptions options) {
    Map<LogField, List<Integer>> places = new Mapping(options.mapping()).bind(names);
    if (RowKind.of(places, names) != RowKind.TRACE) {
      places.remove(LogField.OBJECT);
    }
    return Vendors.ofColumns(names, options).isPresent() ? LogField.values().length : places.size();
  }

  /**
   * Takes up further columns, which JSON may show at any line. The fields that it has keep theirs.
   */
  void extend(List<String> more) {
    names = more;
    bind()
        .forEach(
            (field, found) -> {
              if (kind.fields().contains(field)
                  && (mapping.columns().containsKey(field)
                      || (!has(field) && !used().contains(found.get(0))))) {
                places.put(field, found);
              }
            });
    findUnits();
  }

  int count() {
    return names.size();
  }

  boolean has(LogField field) {
    return places.containsKey(field);
  }

  /** What a number of the field is worth in seconds, bytes or bit/s. Empty if nothing says so. */
  Optional<Double> unit(LogField field) {
    return Optional.ofNullable(units.get(field));
  }

  /**
   * Whether the row is one of the vendor's access log, among which a server may write its other
   * messages.
   */
  boolean isSigned(Cells row) {
    return signature.stream().allMatch(place -> row.get(place) != null);
  }

  @Nullable String get(Cells row, LogField field) {
    String found = null;
    for (int place : places.getOrDefault(field, List.of())) {
      String cell = row.get(place);
      if (cell != null && !cell.isBlank() && (found == null || found.equals("-"))) {
        found = cell.replace('\u00a0', ' ').strip();
      }
    }
    return found != null ? found : mapping.fallback(field);
  }

  /** Joins a time of day to the date in a column of its own. */
  @Nullable String time(Cells row) {
    String time = get(row, LogField.TIME);
    if (time == null || datePlace < 0 || !time.matches("\\d\\d?:\\d\\d.*|\\d{6}")) {
      return time;
    }
    String date = row.get(datePlace);
    return time.contains(":") || (date != null && date.matches("\\d{8}"))
        ? date + " " + time
        : time;
  }

  /** The field's values in the first rows. */
  List<String> sample(LogField field) {
    return has(field)
        ? sample().stream().map(row -> get(row, field)).filter(Objects::nonNull).toList()
        : List.of();
  }

  /** The places of the columns that are read, ascending. */
  List<Integer> used() {
    return Stream.of(
            places.values().stream().flatMap(List::stream),
            signature.stream(),
            Stream.of(datePlace))
        .flatMap(Function.identity())
        .filter(place -> place >= 0)
        .distinct()
        .sorted()
        .toList();
  }

  /**
   * What was read into the columns, what was left out, and what stands in for the fields that are
   * missing.
   */
  List<String> assumptions() {
    List<String> all = new ArrayList<>(kind.assumptions(this::has));
    if (vendor != null) {
      all.add(0, "the fields are as the mapping " + vendor.name() + " has them (--map)");
      return all;
    }
    places.forEach(
        (field, own) -> {
          if (!mapping.columns().containsKey(field)
              && !Mapping.normal(names.get(own.get(0))).equals(field.label())) {
            all.add(
                "the column '" + names.get(own.get(0)) + "' is the " + field.label() + " (--map)");
          }
        });
    List<String> unused =
        free().stream().map(names::get).filter(name -> !name.isBlank()).sorted().toList();
    List<String> shown =
        unused.stream().filter(PLAIN_NAME.asMatchPredicate()).limit(MOST_NAMED).toList();
    if (!unused.isEmpty()) {
      all.add(
          "these columns are not used: "
              + String.join(", ", shown)
              + (shown.size() < unused.size()
                  ? (shown.isEmpty() ? "" : " and ")
                      + (unused.size() - shown.size())
                      + " unnamed here"
                  : "")
              + " (--map)");
    }
    return all;
  }

  private Map<LogField, List<Integer>> bind() {
    return vendor == null ? mapping.bind(names) : mapping.bindGiven(names);
  }

  private List<Integer> free() {
    List<Integer> used = used();
    return IntStream.range(0, names.size()).boxed().filter(place -> !used.contains(place)).toList();
  }

  private void guess(ColumnGuess guess) {
    if (vendor != null
        || has(guess.field())
        || mapping.columns().containsKey(guess.field())
        || guess.alternatives().stream().anyMatch(this::has)) {
      return;
    }
    Map<Integer, List<String>> values = new HashMap<>();
    for (int place : free()) {
      values.put(
          place,
          sample().stream()
              .map(row -> row.get(place))
              .filter(Objects::nonNull)
              .map(String::strip)
              .filter(cell -> !cell.isEmpty() && !cell.equals("-"))
              .toList());
    }
    guess.find(names, values).ifPresent(place -> places.put(guess.field(), List.of(place)));
  }

  private List<Cells> sample() {
    if (sample == null) {
      try (Stream<Cells> all = rows.get()) {
        sample = all.limit(SAMPLE_ROWS).toList();
      }
    }
    return sample;
  }

  private void findUnits() {
    places.forEach(
        (field, own) ->
            mapping
                .unit(field)
                .or(
                    () ->
                        vendor == null
                            ? ColumnUnits.inName(field, names.get(own.get(0)))
                            : Optional.empty())
                .ifPresent(unit -> units.put(field, unit)));
  }

  private void requireNeeded() {
    List<LogField> missing =
        kind.needs().stream()
            .filter(need -> need.stream().noneMatch(this::has))
            .map(need -> need.get(0))
            .toList();
    if (!missing.isEmpty()) {
      throw new InputException(
          "no column holds the "
              + missing.stream().map(LogField::label).collect(joining(", or the "))
              + ". Add "
              + missing.stream().map(field -> Mapping.flag(field, "COLUMN")).collect(joining(" "))
              + (missing.contains(LogField.VIDEO) && missing.contains(LogField.ACTION)
                  ? " for a player's events. A server's log needs --map url=COLUMN instead, and a"
                      + " cache trace --map object=COLUMN"
                  : "")
              + ". The columns are: "
              + String.join(", ", names)
              + ".");
    }
    List<String> normal = names.stream().map(Mapping::normal).toList();
    places.forEach(
        (field, own) -> {
          if (!mapping.columns().containsKey(field)
              && Collections.frequency(normal, normal.get(own.get(0))) > 1) {
            throw new InputException(
                "two columns are called '" + names.get(own.get(0)) + "'. Rename one of them.");
          }
        });
  }
}
