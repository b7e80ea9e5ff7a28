package dev.playhead.table;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A named table whose rows are records of one type. The record is the only statement of its
 * columns.
 */
public final class Table<T extends Record> implements Serializable {
  private static final long serialVersionUID = 1;

  private static final ClassValue<Shape> SHAPES =
      new ClassValue<>() {
        @Override
        protected Shape computeValue(Class<?> type) {
          try {
            return new Shape(type);
          } catch (ReflectiveOperationException e) {
            throw new LinkageError("Not a record: " + type, e);
          }
        }
      };

  private final String name;
  private final Class<T> type;
  private transient @Nullable Shape shape;

  public Table(String name, Class<T> type) {
    this.name = name;
    this.type = type;
  }

  public String name() {
    return name;
  }

  Class<T> type() {
    return type;
  }

  public List<TableColumn> columns() {
    return shape().columns;
  }

  /** The row's values as stored, in column order. */
  public @Nullable Object[] cells(T row) {
    Shape rowShape = shape();
    @Nullable Object[] cells;
    try {
      cells = (Object[]) rowShape.split.invokeExact((Object) row);
    } catch (Throwable e) {
      throw new IllegalStateException("Cannot take a row of " + name + " apart", e);
    }
    for (int column : rowShape.converted) {
      cells[column] = rowShape.columns.get(column).store(requireNonNull(cells[column]));
    }
    return cells;
  }

  /** The row with these stored values. It may overwrite the array. */
  public T row(@Nullable Object[] cells) {
    Shape rowShape = shape();
    for (int column : rowShape.converted) {
      cells[column] = rowShape.columns.get(column).load(cells[column]);
    }
    try {
      return type.cast((Object) rowShape.join.invokeExact(cells));
    } catch (Throwable e) {
      throw new IllegalStateException(
          "A row of the table " + name + " lacks a value or has one of the wrong type", e);
    }
  }

  /** A copy of the row with another stored value in one column. */
  public T with(T row, String column, Object value) {
    @Nullable Object[] cells = cells(row);
    cells[columns().stream().map(TableColumn::name).toList().indexOf(column)] = value;
    return row(cells);
  }

  private Shape shape() {
    if (shape == null) {
      shape = SHAPES.get(type);
    }
    return shape;
  }

  /** One handle for each direction, which the JIT compiles as a whole. */
  private static final class Shape {
    final List<TableColumn> columns;
    final int[] converted;
    final MethodHandle split;
    final MethodHandle join;

    Shape(Class<?> type) throws ReflectiveOperationException {
      RecordComponent[] components = type.getRecordComponents();
      int count = components.length;
      columns = Arrays.stream(components).map(TableColumn::new).toList();
      converted =
          IntStream.range(0, count).filter(column -> columns.get(column).converts()).toArray();
      MethodHandles.Lookup lookup = MethodHandles.lookup();
      MethodHandle[] getters = new MethodHandle[count];
      for (int i = 0; i < count; i++) {
        getters[i] =
            lookup
                .unreflect(opened(components[i].getAccessor()))
                .asType(MethodType.genericMethodType(1));
      }
      MethodHandle collect =
          MethodHandles.identity(Object[].class).asCollector(Object[].class, count);
      split =
          MethodHandles.permuteArguments(
              MethodHandles.filterArguments(collect, 0, getters),
              MethodType.methodType(Object[].class, Object.class),
              new int[count]);
      Class<?>[] types =
          Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new);
      join =
          lookup
              .unreflectConstructor(opened(type.getDeclaredConstructor(types)))
              .asType(MethodType.genericMethodType(count))
              .asSpreader(Object[].class, count);
    }
  }

  /** The rows of a job's scratch files need not be public. */
  static <M extends AccessibleObject> M opened(M member) {
    member.setAccessible(true);
    return member;
  }
}
