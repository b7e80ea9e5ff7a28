package dev.playhead.table;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;

/**
 * For each type of record, what passes its components in order to the {@code put} methods of a
 * sink. Nothing is boxed, and the JIT compiles a row as a whole.
 */
final class RowWriters<S> extends ClassValue<RowWriters.Writer<S>> {
  private final Class<S> sink;

  RowWriters(Class<S> sink) {
    this.sink = sink;
  }

  record Writer<S>(MethodHandle handle) {
    void write(S sink, Record row) {
      try {
        handle.invokeExact((Object) sink, row);
      } catch (RuntimeException | Error e) {
        throw e;
      } catch (Throwable e) {
        throw new IllegalStateException("A record's accessor throws nothing checked", e);
      }
    }
  }

  @Override
  protected Writer<S> computeValue(Class<?> type) {
    MethodHandles.Lookup lookup = MethodHandles.lookup();
    List<MethodHandle> steps = new ArrayList<>();
    for (RecordComponent component : type.getRecordComponents()) {
      Class<?> cell = component.getType().isEnum() ? Enum.class : component.getType();
      try {
        steps.add(
            MethodHandles.filterArguments(
                lookup.findVirtual(sink, "put", MethodType.methodType(void.class, cell)),
                1,
                lookup
                    .unreflect(Table.opened(component.getAccessor()))
                    .asType(MethodType.methodType(cell, Record.class))));
      } catch (ReflectiveOperationException e) {
        throw new IllegalArgumentException("Cannot write " + component + " of " + type, e);
      }
    }
    return new Writer<>(
        inTurn(steps).asType(MethodType.methodType(void.class, Object.class, Record.class)));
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
