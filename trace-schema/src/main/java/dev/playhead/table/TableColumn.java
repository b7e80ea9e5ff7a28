package dev.playhead.table;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodType;
import java.lang.reflect.RecordComponent;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A column, derived from a record component. {@code startTimeMicros} is the timestamp {@code
 * start_time}, {@code fromSeconds} is {@code from_s} and {@code elapsedMillis} is {@code
 * elapsed_ms}. NaN is stored as null, and an enum as its name in lower case.
 */
public final class TableColumn {
  private static final Map<Class<?>, ColumnType> TYPES =
      Map.of(
          String.class,
          ColumnType.TEXT,
          int.class,
          ColumnType.INT,
          long.class,
          ColumnType.LONG,
          double.class,
          ColumnType.DOUBLE,
          boolean.class,
          ColumnType.BOOLEAN,
          Map.class,
          ColumnType.MAP);
  private static final Double MISSING = Double.NaN;
  private static final Map<Enum<?>, String> LABELS = new ConcurrentHashMap<>();

  private final String name;
  private final ColumnType type;
  private final Map<Object, Object> constants = new HashMap<>();

  TableColumn(RecordComponent component) {
    Class<?> javaType = MethodType.methodType(component.getType()).unwrap().returnType();
    String field = component.getName();
    name = nameOf(field);
    if (javaType.isEnum()) {
      type = ColumnType.TEXT;
      for (Object constant : javaType.getEnumConstants()) {
        constants.put(label((Enum<?>) constant), constant);
      }
    } else {
      type =
          field.endsWith("Micros")
              ? ColumnType.TIMESTAMP
              : requireNonNull(TYPES.get(javaType), field);
    }
  }

  /** The name of the column of a record's component. */
  public static String nameOf(String component) {
    return component
        .replaceFirst("Micros$", "")
        .replaceFirst("Seconds$", "S")
        .replaceFirst("Millis$", "Ms")
        .replaceAll("([A-Z])", "_$1")
        .toLowerCase(Locale.ROOT);
  }

  static String label(Enum<?> constant) {
    return LABELS.computeIfAbsent(constant, value -> value.name().toLowerCase(Locale.ROOT));
  }

  public String name() {
    return name;
  }

  public ColumnType type() {
    return type;
  }

  /** Whether a stored value can differ from the record's. */
  boolean converts() {
    return type == ColumnType.DOUBLE || !constants.isEmpty();
  }

  @Nullable Object store(Object value) {
    if (type == ColumnType.DOUBLE) {
      return ((Double) value).isNaN() ? null : value;
    }
    return label((Enum<?>) value);
  }

  Object load(@Nullable Object stored) {
    if (type == ColumnType.DOUBLE) {
      return stored == null ? MISSING : stored;
    }
    return requireNonNull(constants.get(stored), name);
  }

  /** Of the enum's constant that is stored under the label. */
  @SuppressWarnings("EnumOrdinal") // Never stored.
  int ordinal(String label) {
    return ((Enum<?>) load(label)).ordinal();
  }
}
