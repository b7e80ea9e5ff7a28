package dev.playhead.log;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gives each path in JSON objects a place, as they come. Of an array, the first value counts. */
final class JsonColumns {
  private static final int MOST_PATHS = 1000;

  private final List<String> names = new ArrayList<>();
  private final Key root = new Key("");
  private int keys;

  private static final class Key {
    final String path;
    final Map<String, Key> children = new HashMap<>();
    int place = -1;

    Key(String path) {
      this.path = path;
    }
  }

  int count() {
    return names.size();
  }

  /** The paths so far, such as {@code req.url}. */
  List<String> names() {
    return List.copyOf(names);
  }

  Cells cells(JsonNode object) {
    List<@Nullable JsonNode> values = new ArrayList<>(names.size());
    collect(object, root, values);
    return place -> {
      JsonNode value = place < values.size() ? values.get(place) : null;
      return value == null ? null : value.isArray() ? Json.first(value) : Json.text(value);
    };
  }

  private void collect(JsonNode object, Key parent, List<@Nullable JsonNode> values) {
    for (Map.Entry<String, JsonNode> field : object.properties()) {
      Key key = parent.children.get(field.getKey());
      if (key == null && keys < MOST_PATHS) {
        keys++;
        key = new Key(parent.path.isEmpty() ? field.getKey() : parent.path + "." + field.getKey());
        parent.children.put(field.getKey(), key);
      }
      if (key != null && field.getValue().isObject()) {
        collect(field.getValue(), key, values);
      } else if (key != null) {
        int place = place(key);
        while (values.size() <= place) {
          values.add(null);
        }
        values.set(place, field.getValue());
      }
    }
  }

  /** A key with a dot shares the place of the nested one that it spells. */
  private int place(Key key) {
    if (key.place < 0) {
      if (!names.contains(key.path)) {
        names.add(key.path);
      }
      key.place = names.indexOf(key.path);
    }
    return key.place;
  }
}
