package dev.playhead.tasks;

import dev.playhead.table.Table;
import dev.playhead.table.TableReader;
import dev.playhead.workspace.Location;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;

/** Pushes a task's items to a consumer, as readers of files and generators do. */
@FunctionalInterface
public interface Producer<T> extends Serializable {
  void produce(Consumer<T> consumer) throws IOException;

  /** The rows of each file. */
  static <T extends Record> List<Producer<T>> rows(Table<T> table, List<Location> files) {
    return files.stream()
        .<Producer<T>>map(file -> consumer -> TableReader.read(table, file.file(), consumer))
        .toList();
  }

  /** Each item gives any number of others. */
  default <R> Producer<R> expand(Expansion<T, R> expansion) {
    return consumer -> produce(item -> expansion.expand(item, consumer));
  }

  /** Turns an item into any number of others. */
  @FunctionalInterface
  interface Expansion<T, R> extends Serializable {
    void expand(T item, Consumer<R> consumer);
  }
}
