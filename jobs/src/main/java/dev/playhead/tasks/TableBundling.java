package dev.playhead.tasks;

import dev.playhead.table.RowCodec;
import dev.playhead.table.Table;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongToIntFunction;
import scala.Tuple2;

/** The rows of any table, each in its binary form behind its key. */
record TableBundling<T extends Record>(Table<T> table, Shuffle.Key<T> key) implements Bundling<T> {
  @Override
  public void pack(
      Producer<T> rows, LongToIntFunction partitionOf, Consumer<Tuple2<long[], byte[]>> bundles)
      throws IOException {
    RowCodec<T> codec = new RowCodec<>(table);
    Bundler bundler = new Bundler(partitionOf, bundles);
    rows.produce(row -> bundler.add(key.of(row), codec.encode(row)));
    bundler.flush();
  }

  @Override
  public Function<Tuple2<long[], byte[]>, Bundle<T>> opener() {
    RowCodec<T> codec = new RowCodec<>(table);
    return bundle -> {
      byte[] bytes = bundle._2();
      ByteBuffer rows = Bundler.buffer(bytes);
      return rowKey -> {
        if (!rows.hasRemaining()) {
          return null;
        }
        for (int i = 0; i < rowKey.length; i++) {
          rowKey[i] = rows.getLong();
        }
        int length = rows.getInt();
        int start = rows.position();
        rows.position(start + length);
        return codec.decode(bytes, start);
      };
    };
  }
}
