package dev.playhead.log;

import static java.util.stream.Collectors.joining;

import dev.playhead.api.InputException;
import dev.playhead.trace.Units;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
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

  /** A field that is optional is looked for in so many rows. */
  private static final int OPTIONAL_ROWS = 20_000;

  /** Keys of a JSON object can be ids, which must not be stored. */
  private static final Pattern PLAIN_NAME =
      Pattern.compile("(?!.*\\d{5})(?!.*\\d\\.\\d)@?[\\p{L}\\w][\\p{L}\\w .()/%-]{0,60}");

  final Mapping mapping;
  final RowKind kind;

  /** Its URLs are only ids, as in an anonymised export. */
  final boolean hasIds;

  private final @Nullable Vendor vendor;
  private final Map<LogField, List<Integer>> places;
  private final Map<LogField, Double> units = new EnumMap<>(LogField.class);
  private final List<Integer> signature;
  private final Supplier<Stream<Cells>> rows;
  private final int datePlace;
  private final Set<LogField> absent = EnumSet.noneOf(LogField.class);
  private final Map<Integer, Mapping.RowRule> rules = new HashMap<>();
  private final List<String> doubts = new ArrayList<>();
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
    hasIds = kind == RowKind.REQUESTS && areUrlsIds();
    requireRead(new Mapping(options.mapping()));
    places.keySet().removeIf(field -> !reads(field));
    findRules();
    if (vendor != null) {
      dropAbsent(vendor);
    } else if (kind == RowKind.EVENTS
        && !has(LogField.ACTION)
        && !mapping.columns().containsKey(LogField.DURATION)) {
      WatchedTime.choose(
              names, places, this::values, !mapping.columns().containsKey(LogField.LENGTH))
          .ifPresent(doubts::add);
    }
    requireNeeded();
    if (hasIds) {
      guess(ColumnGuess.CLIENT_ID);
    }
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
              if (reads(field)
                  && !absent.contains(field)
                  && (mapping.columns().containsKey(field)
                      || (!has(field) && !used().contains(found.get(0))))) {
                places.put(field, found);
              }
            });
    findRules();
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

  boolean isDropped(Cells row) {
    for (Map.Entry<Integer, Mapping.RowRule> rule : rules.entrySet()) {
      if (rule.getValue().drops(row.get(rule.getKey()))) {
        return true;
      }
    }
    return false;
  }

  @Nullable String get(Cells row, LogField field) {
    String found = null;
    for (int place : places.getOrDefault(field, List.of())) {
      String cell = row.get(place);
      if (cell != null && !cell.isBlank() && (found == null || found.equals("-"))) {
        found = cell.replace('\u00a0', ' ').strip();
      }
    }
    return found != null || absent.contains(field) ? found : mapping.fallback(field);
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
            rules.keySet().stream(),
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
    all.addAll(doubts);
    if (hasIds) {
      all.add(
          "the URLs are only ids, so positions are null, "
              + (has(LogField.VIDEO) || has(LogField.TITLE)
                  ? "and each belongs to one title"
                  : "and all are of one title")
              + (has(LogField.MIME) ? "" : ". All are media")
              + " (--map)");
    }
    if (vendor != null) {
      all.add(0, "the fields are as the mapping " + vendor.name() + " has them (--map)");
      return all;
    }
    places.forEach(
        (field, bound) -> {
          if (!mapping.columns().containsKey(field)
              && !Mapping.normal(names.get(bound.get(0))).equals(field.label())) {
            all.add(
                "the column '"
                    + names.get(bound.get(0))
                    + "' is the "
                    + field.label()
                    + " (--map)");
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

  private boolean reads(LogField field) {
    return kind.fields().contains(field)
        && (kind != RowKind.REQUESTS
            || hasIds
            || (field != LogField.VIDEO && field != LogField.TITLE));
  }

  /** Words may as well be the names of whole videos, unless another column has those. */
  private boolean areUrlsIds() {
    String id =
        has(LogField.VIDEO) || has(LogField.TITLE)
            ? "[\\w+=-]+"
            : "-?\\d+([.,]0+)?|\\d[.,]\\d+[eE]\\+\\d+";
    List<String> urls = sample(LogField.URL).stream().filter(url -> !url.equals("-")).toList();
    return !has(LogField.QUERY)
        && urls.stream().noneMatch(url -> url.startsWith("/"))
        && 4 * urls.stream().filter(url -> url.matches(id)).count() > 3L * urls.size();
  }

  private void requireRead(Mapping userMapping) {
    userMapping
        .bindGiven(names)
        .forEach(
            (field, found) -> {
              if (!reads(field)) {
                throw new InputException(
                    "the rows are "
                        + kind.plural()
                        + ", which take no "
                        + Mapping.flag(field, names.get(found.get(0)))
                        + "."
                        + (kind == RowKind.TRACE
                            ? " To keep more of an anonymised log, name its ids with --map"
                                + " url=COLUMN."
                            : kind == RowKind.REQUESTS && kind.fields().contains(field)
                                ? " Their URLs name the titles: see --url-pattern."
                                : ""));
              }
            });
  }

  private void findRules() {
    mapping
        .rules()
        .forEach(
            rule -> Mapping.places(rule.column(), names).forEach(place -> rules.put(place, rule)));
  }

  private void dropAbsent(Vendor known) {
    for (LogField field :
        known.optional().stream().flatMap(label -> LogField.labelled(label).stream()).toList()) {
      absent.add(field);
      try (Stream<Cells> all = rows.get()) {
        if (all.limit(OPTIONAL_ROWS).anyMatch(row -> get(row, field) != null)) {
          absent.remove(field);
        } else {
          places.remove(field);
          doubts.add(
              "a file whose first "
                  + Units.formatCount(OPTIONAL_ROWS, "line")
                  + " have no "
                  + field.label()
                  + " field has none");
        }
      }
    }
  }

  /** A column's cells in the first rows. An empty one stands for none. */
  private List<String> values(int place) {
    return sample().stream()
        .map(row -> Objects.requireNonNullElse(row.get(place), "").strip())
        .toList();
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
          values(place).stream().filter(cell -> !cell.isEmpty() && !cell.equals("-")).toList());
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
        (field, bound) ->
            mapping
                .unit(field)
                .or(
                    () ->
                        vendor == null
                            ? ColumnUnits.inName(field, names.get(bound.get(0)))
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
        (field, bound) -> {
          if (!mapping.columns().containsKey(field)
              && Collections.frequency(normal, normal.get(bound.get(0))) > 1) {
            throw new InputException(
                "two columns are called '" + names.get(bound.get(0)) + "'. Rename one of them.");
          }
        });
  }
}
