package dev.playhead.log;

import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.io.function.IOSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The part of a file after its prefix. It is opened only when read, which costs an object store a
 * request.
 */
final class RestOfFile extends InputStream {
  private final IOSupplier<InputStream> opener;
  private @Nullable InputStream opened;

  RestOfFile(IOSupplier<InputStream> opener) {
    this.opener = opener;
  }

  @Override
  public int read() throws IOException {
    return stream().read();
  }

  @Override
  public int read(byte[] buffer, int from, int length) throws IOException {
    return stream().read(buffer, from, length);
  }

  @Override
  public void close() throws IOException {
    if (opened != null) {
      opened.close();
    }
  }

  private InputStream stream() throws IOException {
    if (opened == null) {
      opened = opener.get();
    }
    return opened;
  }
}
