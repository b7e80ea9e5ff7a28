package dev.playhead.tasks;

import java.io.IOException;
import java.io.Serializable;
import java.util.function.Consumer;

/** Pushes a task's items to a consumer, as readers of files and generators do. */
@FunctionalInterface
public interface Producer<T> extends Serializable {
  void produce(Consumer<T> consumer) throws IOException;

  default Producer<T> filter(Tasks.Filter<T> wanted) {
    return expand(
        (item, consumer) -> {
          if (wanted.test(item)) {
            consumer.accept(item);
          }
        });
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
