package dev.playhead.table;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import com.github.luben.zstd.ZstdOutputStreamNoFinalizer;
import dev.playhead.trace.Cancellation;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.function.Consumer;
import org.apache.commons.io.function.Uncheck;

/** Writes rows in their compact form, for a later step of the same command to read. */
public final class RowStream<T extends Record> implements Consumer<T>, Closeable {
  private static final int BLOCK_BYTES = 1 << 16;

  /** Zstandard's negative levels trade size for speed. */
  private static final int LEVEL = -5;

  private final RowCodec<T> codec;
  private final DataOutputStream out;

  public RowStream(Table<T> table, OutputStream target) throws IOException {
    codec = new RowCodec<>(table);
    out = new DataOutputStream(new ZstdOutputStreamNoFinalizer(target, LEVEL));
  }

  /** Reads the rows to their end, and closes the stream. */
  public static <T extends Record> void read(Table<T> table, InputStream source, Consumer<T> rows)
      throws IOException {
    RowCodec<T> codec = new RowCodec<>(table);
    try (DataInputStream in = new DataInputStream(new ZstdInputStreamNoFinalizer(source))) {
      for (int length = in.readInt(); length > 0; length = in.readInt()) {
        Cancellation.check();
        byte[] block = new byte[length];
        in.readFully(block);
        for (int at = 0; at < length; at = codec.end()) {
          rows.accept(codec.decode(block, at));
        }
      }
    }
  }

  @Override
  public void accept(T row) {
    codec.append(row);
    if (codec.written().size() >= BLOCK_BYTES) {
      Cancellation.check();
      Uncheck.run(this::writeBlock);
    }
  }

  /** An empty block marks the end, so that a stream which was cut short is never taken as whole. */
  @Override
  public void close() throws IOException {
    try (out) {
      if (codec.written().size() > 0) {
        writeBlock();
      }
      writeBlock();
    }
  }

  private void writeBlock() throws IOException {
    CellWriter block = codec.written();
    out.writeInt(block.size());
    out.write(block.bytes(), 0, block.size());
    block.clear();
  }
}
