package dev.playhead.table;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;

/**
 * A compact binary form of a row, for shuffles and spills. It is no stored format. Not thread-safe.
 */
public final class RowCodec<T extends Record> {
  private static final ClassValue<Handles> HANDLES =
      new ClassValue<>() {
        @Override
        protected Handles computeValue(Class<?> type) {
          try {
            return handles(type);
          } catch (ReflectiveOperationException e) {
            throw new IllegalArgumentException("No binary form for " + type, e);
          }
        }
      };

  private final Class<T> type;
  private final Handles handles;
  private final CellWriter writer = new CellWriter();
  private final CellReader reader = new CellReader();

  /**
   * Each passes all of a record's components, with no boxing, and the JIT compiles it as a whole.
   */
  private record Handles(MethodHandle write, MethodHandle read) {}

  public RowCodec(Table<T> table) {
    type = table.type();
    handles = HANDLES.get(type);
  }

  public byte[] encode(T row) {
    writer.clear();
    append(row);
    return Arrays.copyOf(writer.bytes(), writer.size());
  }

  /** The row that starts at the offset. */
  public T decode(byte[] bytes, int offset) {
    reader.start(bytes, offset);
    try {
      return type.cast((Object) handles.read.invokeExact(reader));
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new IllegalStateException("A record's constructor throws nothing checked", e);
    }
  }

  /** Where the row that was decoded last ends. */
  int end() {
    return reader.end();
  }

  CellWriter written() {
    return writer;
  }

  /** Adds the row to those written. */
  void append(T row) {
    writer.start();
    try {
      handles.write.invokeExact(writer, (Object) row);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new IllegalStateException("A record's accessor throws nothing checked", e);
    }
    writer.finish();
  }

  private static Handles handles(Class<?> type) throws ReflectiveOperationException {
    RecordComponent[] components = type.getRecordComponents();
    if (components.length > Long.SIZE) {
      throw new NoSuchFieldException("A row has room for " + Long.SIZE + " columns");
    }
    MethodHandles.Lookup lookup = MethodHandles.lookup();
    Class<?>[] types =
        Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new);
    MethodHandle[] writers = new MethodHandle[types.length];
    MethodHandle[] readers = new MethodHandle[types.length];
    for (int i = 0; i < types.length; i++) {
      Class<?> cell = types[i].isEnum() ? Enum.class : types[i];
      MethodHandle put =
          lookup.findVirtual(CellWriter.class, "put", MethodType.methodType(void.class, cell));
      writers[i] =
          MethodHandles.filterArguments(
              put,
              1,
              lookup
                  .unreflect(Table.opened(components[i].getAccessor()))
                  .asType(MethodType.methodType(cell, Object.class)));
      readers[i] = CellReader.of(types[i]);
    }
    MethodHandle all =
        MethodHandles.filterArguments(
            lookup.unreflectConstructor(Table.opened(type.getDeclaredConstructor(types))),
            0,
            readers);
    return new Handles(
        inTurn(List.of(writers)),
        MethodHandles.permuteArguments(
                all, MethodType.methodType(type, CellReader.class), new int[types.length])
            .asType(MethodType.methodType(Object.class, CellReader.class)));
  }

  /** By halves, since the JIT inlines only so deep. */
  private static MethodHandle inTurn(List<MethodHandle> steps) {
    int half = steps.size() / 2;
    return half == 0
        ? steps.get(0)
        : MethodHandles.foldArguments(
            inTurn(steps.subList(half, steps.size())), inTurn(steps.subList(0, half)));
  }
}
