package dev.playhead.cli;

import dev.playhead.table.TableColumn;
import dev.playhead.trace.Micros;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Turns a job's results into what {@code --json} prints. A record's keys and values are those that
 * it has as a table's row.
 */
final class JsonResult {
  private JsonResult() {}

  static @Nullable Object plain(@Nullable Object value) {
    if (value instanceof Record record) {
      Map<String, @Nullable Object> object = new LinkedHashMap<>();
      for (RecordComponent component : record.getClass().getRecordComponents()) {
        Object part = read(component, record);
        object.put(
            TableColumn.nameOf(component.getName()),
            part instanceof Long micros && component.getName().endsWith("Micros")
                ? Micros.toInstant(micros).toString()
                : plain(part));
      }
      return object;
    }
    if (value instanceof Map<?, ?> map) {
      Map<String, @Nullable Object> object = new TreeMap<>();
      map.forEach((key, part) -> object.put(String.valueOf(key), plain(part)));
      return object;
    }
    if (value instanceof Collection<?> items) {
      return items.stream().map(JsonResult::plain).toList();
    }
    return value instanceof Double number && !Double.isFinite(number) ? null : value;
  }

  private static @Nullable Object read(RecordComponent component, Record record) {
    try {
      Method accessor = component.getAccessor();
      accessor.setAccessible(true);
      return accessor.invoke(record);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Cannot read " + component, e);
    }
  }
}
