package dev.playhead.log;

import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import org.apache.commons.io.input.ProxyInputStream;
import org.jspecify.annotations.Nullable;

/**
 * A decoded stream that tells the decoder's complaints from its source's. Damage costs only the
 * rest of the file, but a failed read has to fail the task, or a passing fault would lose lines.
 */
final class Decompressed extends InputStream {
  private final Compression compression;
  private final InputStream source;
  private @Nullable InputStream decoder;
  private boolean sourceFailed;
  private long consumed;
  private long produced;

  Decompressed(Compression compression, InputStream raw) {
    this.compression = compression;
    source =
        new ProxyInputStream(raw) {
          @Override
          protected void afterRead(int count) {
            consumed += Math.max(0, count);
          }

          @Override
          protected void handleIOException(IOException e) throws IOException {
            sourceFailed = true;
            throw e;
          }
        };
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    try {
      if (decoder == null) {
        decoder = compression.decode(source);
      }
      int count = decoder.read(buffer, offset, length);
      produced += count;
      if (compression == Compression.XZ) {
        Archives.requireModest(produced, consumed);
      }
      return count;
    } catch (IOException e) {
      if (sourceFailed) {
        throw e;
      }
      throw new DamagedFileException(
          "the " + compression.name().toLowerCase(Locale.ROOT) + " data is truncated or corrupt",
          e);
    }
  }

  @Override
  public void close() throws IOException {
    (decoder == null ? source : decoder).close();
  }
}
