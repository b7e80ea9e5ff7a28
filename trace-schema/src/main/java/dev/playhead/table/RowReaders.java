package dev.playhead.table;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;

/**
 * For each type of record, what builds one from a source's cells in order. The source has a method
 * for each type of cell, such as {@code longValue} or {@code nullableString}.
 */
final class RowReaders<S> extends ClassValue<RowReaders.Reader<S>> {
  private final Class<S> source;

  RowReaders(Class<S> source) {
    this.source = source;
  }

  record Reader<S>(MethodHandle handle) {
    Record read(S source) {
      try {
        return (Record) handle.invokeExact((Object) source);
      } catch (RuntimeException | Error e) {
        throw e;
      } catch (Throwable e) {
        throw new IllegalStateException("A record's constructor throws nothing checked", e);
      }
    }
  }

  @Override
  protected Reader<S> computeValue(Class<?> type) {
    Class<?>[] types =
        Arrays.stream(type.getRecordComponents())
            .map(RecordComponent::getType)
            .toArray(Class<?>[]::new);
    try {
      MethodHandle[] cells = new MethodHandle[types.length];
      for (int i = 0; i < types.length; i++) {
        cells[i] = cell(types[i]);
      }
      MethodHandle build =
          MethodHandles.lookup()
              .unreflectConstructor(Table.opened(type.getDeclaredConstructor(types)));
      return new Reader<>(
          MethodHandles.permuteArguments(
                  MethodHandles.filterArguments(build, 0, cells),
                  MethodType.methodType(type, source),
                  new int[types.length])
              .asType(MethodType.methodType(Record.class, Object.class)));
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException("Cannot read " + type, e);
    }
  }

  private MethodHandle cell(Class<?> type) throws ReflectiveOperationException {
    if (type.isEnum()) {
      return MethodHandles.filterReturnValue(
          MethodHandles.lookup()
              .findVirtual(source, "ordinalValue", MethodType.methodType(int.class)),
          MethodHandles.arrayElementGetter(type.arrayType()).bindTo(type.getEnumConstants()));
    }
    return MethodHandles.lookup()
        .findVirtual(
            source,
            type.isPrimitive() ? type.getName() + "Value" : "nullable" + type.getSimpleName(),
            MethodType.methodType(type));
  }
}
