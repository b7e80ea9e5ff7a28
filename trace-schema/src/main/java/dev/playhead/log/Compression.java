package dev.playhead.log;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;
import org.jspecify.annotations.Nullable;

/** How a file is compressed, known by its first bytes. */
enum Compression {
  NONE,
  GZIP,
  ZSTD,
  BZIP2,
  XZ;

  private static final int MOST_XZ_KIB = 1 << 19;
  static final int MAGIC_BYTES = 10;

  static Compression of(byte[] head) {
    String magic = new String(head, ISO_8859_1);
    if (magic.startsWith("\u001f\u008b")) {
      return GZIP;
    }
    if (magic.startsWith("\u00fd7zXZ\0")) {
      return XZ;
    }
    // The second form is a skippable frame, with which pzstd starts its files.
    if (magic.startsWith("(\u00b5/\u00fd") || magic.matches("(?s)[P-_]\\*M\u0018.*")) {
      return ZSTD;
    }
    return magic.matches("(?s)BZh[1-9](1AY&SY|\u0017rE8P).*") ? BZIP2 : NONE;
  }

  /** The stream gives everything that can be decoded before it throws. */
  InputStream decode(InputStream in) throws IOException {
    return switch (this) {
      case NONE -> in;
      case GZIP -> new GZIPInputStream(new AlwaysMore(in), 1 << 16);
      case ZSTD ->
          new ZstdInputStreamNoFinalizer(new BufferedInputStream(in, 1 << 16)).setLongMax(31);
      case XZ ->
          new XZCompressorInputStream(new BufferedInputStream(in, 1 << 16), true, MOST_XZ_KIB);
      case BZIP2 ->
          new ByteByByte(
              new BZip2CompressorInputStream(new BufferedInputStream(in, 1 << 16), true));
    };
  }

  /** GZIPInputStream looks for a further member only if its source claims to have more. */
  private static final class AlwaysMore extends FilterInputStream {
    AlwaysMore(InputStream in) {
      super(in);
    }

    @Override
    public int available() {
      return 1;
    }
  }

  /** The bzip2 decoder drops the bytes of a call that fails midway. */
  private static final class ByteByByte extends FilterInputStream {
    private @Nullable IOException failure;

    ByteByByte(InputStream in) {
      super(in);
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      int count = 0;
      try {
        for (int next; failure == null && count < length && (next = in.read()) >= 0; count++) {
          buffer[offset + count] = (byte) next;
        }
      } catch (IOException e) {
        failure = e;
      }
      if (count == 0 && failure != null) {
        throw failure;
      }
      return count == 0 && length > 0 ? -1 : count;
    }
  }
}
