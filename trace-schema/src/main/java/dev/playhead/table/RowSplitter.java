package dev.playhead.table;

import java.lang.reflect.Field;
import java.lang.reflect.RecordComponent;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Passes the components of one type of record to a sink, in their order. It reads their fields in a
 * loop, since the JIT compiler takes a second for a method handle that does the same.
 */
final class RowSplitter {
  private static final ClassValue<RowSplitter> BY_TYPE =
      new ClassValue<>() {
        @Override
        protected RowSplitter computeValue(Class<?> type) {
          return new RowSplitter(type);
        }
      };

  private final Field[] fields;

  /** Takes the cells of a row. NaN comes as null, and a nullable boolean as a number. */
  interface Sink {
    void putNull();

    void put(long number);

    void put(double number);

    void put(boolean flag);

    void put(String text);

    void put(Enum<?> constant);

    void put(@Nullable Map<?, ?> map);
  }

  private RowSplitter(Class<?> type) {
    RecordComponent[] components = type.getRecordComponents();
    fields = new Field[components.length];
    try {
      for (int i = 0; i < fields.length; i++) {
        fields[i] = Table.opened(type.getDeclaredField(components[i].getName()));
      }
    } catch (NoSuchFieldException e) {
      throw new LinkageError("Not a record: " + type, e);
    }
  }

  static RowSplitter of(Table<?> table) {
    return BY_TYPE.get(table.type());
  }

  void split(Record row, Sink sink) {
    try {
      for (Field field : fields) {
        put(field, row, sink);
      }
    } catch (IllegalAccessException e) {
      throw new IllegalStateException("The fields were opened", e);
    }
  }

  private static void put(Field field, Record row, Sink sink) throws IllegalAccessException {
    Class<?> type = field.getType();
    if (type == long.class) {
      sink.put(field.getLong(row));
    } else if (type == int.class) {
      sink.put((long) field.getInt(row));
    } else if (type == boolean.class) {
      sink.put(field.getBoolean(row));
    } else if (type == double.class) {
      double number = field.getDouble(row);
      if (Double.isNaN(number)) {
        sink.putNull();
      } else {
        sink.put(number);
      }
    } else if (type == Map.class) {
      sink.put((Map<?, ?>) field.get(row));
    } else {
      put(field.get(row), sink);
    }
  }

  private static void put(@Nullable Object cell, Sink sink) {
    if (cell == null) {
      sink.putNull();
    } else if (cell instanceof String text) {
      sink.put(text);
    } else if (cell instanceof Long number) {
      sink.put(number.longValue());
    } else if (cell instanceof Boolean flag) {
      sink.put(flag ? 1L : 0L);
    } else if (cell instanceof Enum<?> constant) {
      sink.put(constant);
    } else {
      sink.put(((Integer) cell).longValue());
    }
  }
}
