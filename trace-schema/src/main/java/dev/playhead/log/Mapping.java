package dev.playhead.log;

import static java.util.stream.Collectors.joining;

import dev.playhead.api.InputException;
import dev.playhead.trace.Action;
import dev.playhead.trace.BadLine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which column holds which field in which unit, and which word stands for which action. Case and
 * spacing do not count.
 */
final class Mapping {
  /** In place of a column, it says that the log has none for the field. */
  static final String NONE = "none";

  private static final String IGNORE = "ignore";
  private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]");
  private static final Map<String, Action> ACTIONS =
      Map.of(
          "play",
          Action.PLAY,
          "pause",
          Action.PAUSE,
          "seek",
          Action.SEEK,
          "rate",
          Action.RATE,
          "heartbeat",
          Action.HEARTBEAT,
          "stop",
          Action.STOP);

  private final Map<LogField, String> columns = new EnumMap<>(LogField.class);
  private final Map<LogField, Double> units = new EnumMap<>(LogField.class);
  private final Map<LogField, String> defaults = new EnumMap<>(LogField.class);
  private final Map<String, Action> actions = new HashMap<>(ACTIONS);
  private final Set<String> ignored = new HashSet<>();
  private final List<RowRule> rules = new ArrayList<>();

  /** Keeps only the rows that have one of some values in a column, or drops those. */
  record RowRule(String column, boolean keeps, Set<String> values) {
    private static final String ANY = "*";

    /** A row without a value stays. */
    boolean drops(@Nullable String cell) {
      return cell != null
          && !cell.isBlank()
          && !cell.equals("-")
          && keeps != (values.contains(ANY) || values.contains(normal(cell)));
    }
  }

  Mapping(Map<String, String> entries) {
    entries.forEach(this::add);
  }

  private void add(String key, String value) {
    String action = key.replaceFirst("^action\\.", "");
    Optional<LogField> field = LogField.labelled(key.replaceFirst("^(unit|default)\\.", ""));
    List<String> words = choices(value).stream().map(Mapping::normal).toList();
    if (key.matches("(keep|drop)\\..+")) {
      if (!value.equals(NONE)) {
        rules.add(
            new RowRule(
                key.substring("keep.".length()),
                key.startsWith("keep"),
                Set.copyOf(value.equals(RowRule.ANY) ? List.of(value) : words)));
      }
    } else if (field.isPresent() && key.startsWith("unit.")) {
      units.put(field.get(), ColumnUnits.factor(field.get(), value));
    } else if (field.isPresent()) {
      (key.startsWith("default.") ? defaults : columns).put(field.get(), value);
    } else if (ACTIONS.containsKey(action)) {
      words.forEach(word -> actions.put(word, ACTIONS.get(action)));
    } else if (action.equals(IGNORE)) {
      ignored.addAll(words);
    } else {
      throw new InputException(
          "Cannot map '"
              + key
              + "'. Map a field ("
              + Arrays.stream(LogField.values()).map(LogField::label).collect(joining(", "))
              + ") to its column, unit.FIELD to its unit, keep.COLUMN or drop.COLUMN to values, or"
              + " an action (play, pause, seek, action.rate, heartbeat, stop, ignore) to the log's"
              + " words for it.");
    }
  }

  /** The places of the fields that it names. Of several, a row's first with a value counts. */
  Map<LogField, List<Integer>> bindGiven(List<String> names) {
    Map<LogField, List<Integer>> places = new EnumMap<>(LogField.class);
    columns.forEach(
        (field, column) -> {
          List<Integer> found = places(column, names);
          if (!found.isEmpty()) {
            places.put(field, found);
          }
        });
    return places;
  }

  /** Those, and the fields that have their usual names, with or without a unit. */
  Map<LogField, List<Integer>> bind(List<String> names) {
    List<String> normal = names.stream().map(Mapping::normal).toList();
    Map<LogField, List<Integer>> places = bindGiven(names);
    for (LogField field : LogField.values()) {
      if (!columns.containsKey(field)) {
        IntStream.concat(
                field.names().stream().mapToInt(normal::indexOf),
                IntStream.range(0, normal.size())
                    .filter(place -> ColumnUnits.afterName(field, normal.get(place)).isPresent()))
            .filter(
                place ->
                    place >= 0
                        && places.values().stream().noneMatch(taken -> taken.contains(place)))
            .findFirst()
            .ifPresent(place -> places.put(field, List.of(place)));
      }
    }
    return places;
  }

  /** Where the column is, or else those of a list. */
  static List<Integer> places(String column, List<String> names) {
    int whole = place(column, names);
    return whole >= 0
        ? List.of(whole)
        : choices(column).stream()
            .map(choice -> place(choice, names))
            .filter(place -> place >= 0)
            .toList();
  }

  private static int place(String column, List<String> names) {
    return names.contains(column)
        ? names.indexOf(column)
        : names.stream().map(Mapping::normal).toList().indexOf(normal(column));
  }

  static List<String> choices(String text) {
    return List.of(text.split("[,|]", -1));
  }

  /** The column that was given for each field. */
  Map<LogField, String> columns() {
    return columns;
  }

  List<RowRule> rules() {
    return rules;
  }

  /** The columns that it names, and that are not among the names. */
  List<String> missing(List<String> names) {
    return Stream.concat(columns.values().stream(), rules.stream().map(RowRule::column))
        .filter(column -> !column.equals(NONE) && places(column, names).isEmpty())
        .toList();
  }

  /** What a number of the field is worth, if its unit was given. */
  Optional<Double> unit(LogField field) {
    return Optional.ofNullable(units.get(field));
  }

  /** What a row without the field means. */
  @Nullable String fallback(LogField field) {
    return defaults.get(field);
  }

  /** Null for an action that is to be ignored. */
  @Nullable Action action(@Nullable String word) {
    if (word == null) {
      throw new BadLine("the action is missing");
    }
    Action action = ignored.isEmpty() ? actions.get(word) : null;
    if (action != null || ignored.contains(normal(word))) {
      return action;
    }
    action = actions.get(normal(word));
    if (action == null) {
      throw BadLine.of(
          "action",
          word,
          "is unknown: --map play=WORD (or pause, seek, action.rate, heartbeat, stop, ignore) says"
              + " what it means");
    }
    return action;
  }

  /** The flag that gives the field its column, as a shell takes it. */
  static String flag(LogField field, String column) {
    String pair = field.label() + "=" + column;
    return "--map " + (pair.matches("[\\w.=@-]+") ? pair : "'" + pair.replace("'", "'\\''") + "'");
  }

  static String normal(String name) {
    return PUNCTUATION.matcher(name.toLowerCase(Locale.ROOT)).replaceAll("");
  }
}
