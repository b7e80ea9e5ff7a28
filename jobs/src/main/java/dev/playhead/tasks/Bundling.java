package dev.playhead.tasks;

import java.io.IOException;
import java.io.Serializable;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongToIntFunction;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * How rows travel through a {@link Shuffle}. Each has a key of longs: the first chooses the
 * partition, and all of them give the order. A bundle is sorted rows of one partition, as bytes.
 */
public interface Bundling<T> extends Serializable {
  /** Hands over each bundle under the key of its first row. */
  void pack(
      Producer<T> rows, LongToIntFunction partitionOf, Consumer<Tuple2<long[], byte[]>> bundles)
      throws IOException;

  /** What one task opens its bundles with. */
  Function<Tuple2<long[], byte[]>, Bundle<T>> opener();

  /** The rows of a bundle, one after the other. */
  @FunctionalInterface
  interface Bundle<T> {
    /** The next row, or null at the end. It puts that row's key in place of the last one's. */
    @Nullable T next(long[] key);
  }
}
