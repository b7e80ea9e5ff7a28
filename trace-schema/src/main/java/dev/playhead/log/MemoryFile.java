package dev.playhead.log;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;

/** A small Parquet file that has been read whole, so that its seeks cost nothing. */
final class MemoryFile implements InputFile {
  private final byte[] content;

  MemoryFile(byte[] content) {
    this.content = content;
  }

  @Override
  public long getLength() {
    return content.length;
  }

  @Override
  public SeekableInputStream newStream() {
    ByteArrayInputStream in = new ByteArrayInputStream(content);
    return new DelegatingSeekableInputStream(in) {
      @Override
      public long getPos() {
        return (long) content.length - in.available();
      }

      @Override
      public void seek(long position) throws IOException {
        in.reset();
        in.skipNBytes(position);
      }
    };
  }
}
