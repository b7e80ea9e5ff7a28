package dev.playhead.tasks;

import java.io.IOException;
import java.util.function.Consumer;
import java.util.function.LongToIntFunction;
import scala.Tuple2;

/**
 * How rows travel through a {@link Shuffle}. Each has a key of longs: the first chooses the
 * partition, and all of them give the order. A bundle is sorted rows of one partition, as bytes.
 */
public interface Bundling<T> extends Bundles<T> {
  /** Hands over each bundle under the key of its first row. */
  void pack(
      Producer<T> rows, LongToIntFunction partitionOf, Consumer<Tuple2<long[], byte[]>> bundles)
      throws IOException;
}
