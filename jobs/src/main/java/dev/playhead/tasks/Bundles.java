package dev.playhead.tasks;

import java.io.Serializable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** How a task reads the bundles that a {@link Shuffle} brings it. */
@FunctionalInterface
public interface Bundles<T> extends Serializable {
  /** What one task opens its bundles with. */
  Function<Tuple2<long[], byte[]>, Bundle<T>> opener();

  /** The rows of a bundle, one after the other. */
  @FunctionalInterface
  interface Bundle<T> {
    /** The next row, or null at the end. It puts that row's key in place of the last one's. */
    @Nullable T next(long[] key);
  }
}
