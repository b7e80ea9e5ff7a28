package dev.playhead.log;

import static java.util.stream.Collectors.joining;

import dev.playhead.api.InputException;
import dev.playhead.trace.Action;
import dev.playhead.trace.BadLine;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Which column holds which field, and which word stands for which action. Case and spacing do not
 * count.
 */
final class Mapping {
  private static final String IGNORE = "ignore";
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
  private final Map<String, Action> actions = new HashMap<>(ACTIONS);
  private final Set<String> ignored = new HashSet<>();

  Mapping(Map<String, String> entries) {
    entries.forEach(
        (key, value) -> {
          String action = key.replaceFirst("^action\\.", "");
          Optional<LogField> field =
              Arrays.stream(LogField.values())
                  .filter(candidate -> candidate.label().equals(key))
                  .findFirst();
          List<String> words = Arrays.stream(value.split("[,|]", -1)).map(Mapping::normal).toList();
          if (field.isPresent()) {
            columns.put(field.get(), value);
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
                    + ") to its column, or an action (play, pause, seek, action.rate, heartbeat,"
                    + " stop, ignore) to the log's words for it.");
          }
        });
  }

  /** The place of each field that is among the names. */
  Map<LogField, Integer> bind(List<String> names) {
    List<String> normal = names.stream().map(Mapping::normal).toList();
    Map<LogField, Integer> places = new EnumMap<>(LogField.class);
    columns.forEach(
        (field, column) -> {
          if (normal.contains(normal(column))) {
            places.put(
                field,
                names.contains(column) ? names.indexOf(column) : normal.indexOf(normal(column)));
          }
        });
    for (LogField field : LogField.values()) {
      if (!columns.containsKey(field)) {
        field
            .names()
            .map(normal::indexOf)
            .filter(place -> place >= 0 && !places.containsValue(place))
            .findFirst()
            .ifPresent(place -> places.put(field, place));
      }
    }
    return places;
  }

  /** The column that the user gave for each field. */
  Map<LogField, String> columns() {
    return columns;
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

  static String normal(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]", "");
  }
}
