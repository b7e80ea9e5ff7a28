package dev.playhead.log;

import dev.playhead.table.HadoopFile;
import java.io.IOException;
import java.io.InputStream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.jspecify.annotations.Nullable;

/** A file from an offset on. It is opened only when read, which costs an object store a request. */
final class RestOfFile extends InputStream {
  private final HadoopFile file;
  private final long offset;
  private @Nullable FSDataInputStream opened;

  RestOfFile(HadoopFile file, long offset) {
    this.file = file;
    this.offset = offset;
  }

  @Override
  public int read() throws IOException {
    return isEmpty() ? -1 : stream().read();
  }

  @Override
  public int read(byte[] buffer, int from, int length) throws IOException {
    return isEmpty() ? -1 : stream().read(buffer, from, length);
  }

  @Override
  public void close() throws IOException {
    if (opened != null) {
      opened.close();
    }
  }

  /** Some file systems refuse a seek to the very end. */
  private boolean isEmpty() {
    return file.knownBytes().orElse(-1) == offset;
  }

  private InputStream stream() throws IOException {
    if (opened == null) {
      opened = file.open();
      opened.seek(offset);
    }
    return opened;
  }
}
