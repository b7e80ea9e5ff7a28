package dev.playhead.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.playhead.trace.Cancellation;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Reads lines in bounded memory. It drops byte-order marks, carriage returns and the runs of NUL
 * that a crash or a log rotation leaves before a line. Unless an encoding is declared, a line is
 * UTF-8 where it can be and Windows-1252 where it cannot.
 */
final class Lines implements Records {

  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

  private final InputStream in;
  private final byte terminator;
  private final @Nullable Charset declared;
  private final CRC32C crc = new CRC32C();
  private byte[] buffer = new byte[1 << 16];

  /** Where in the stream the buffer starts. */
  private long bufferOffset;

  private int limit;
  private int next;
  private int start;
  private int end;
  private long number;
  private long legacyLines;
  private boolean tooLong;
  private boolean terminated;
  private boolean exhausted;
  private @Nullable String damage;

  Lines(InputStream in, long offset, long firstLine, byte terminator, @Nullable Charset declared) {
    this.in = in;
    this.terminator = terminator;
    this.declared = declared;
    bufferOffset = offset;
    number = firstLine - 1;
  }

  @Override
  public boolean next() throws IOException {
    tooLong = false;
    int scanned = 0;
    int found;
    while ((found = find(next + scanned)) < 0 && !exhausted) {
      skipNuls();
      if (limit - next > LONGEST + 1) {
        tooLong = true;
        next = limit;
      }
      scanned = limit - next;
      fill();
    }
    skipNuls();
    terminated = found >= 0;
    if (!terminated && next == limit && !tooLong) {
      return false;
    }
    start = next;
    end = terminated ? found : limit;
    next = terminated ? found + 1 : limit;
    trim();
    tooLong |= end - start > LONGEST;
    number++;
    return true;
  }

  @Override
  public long number() {
    return number;
  }

  /** Where in the stream the next line starts. */
  long offset() {
    return bufferOffset + next;
  }

  @Override
  public boolean isTooLong() {
    return tooLong;
  }

  @Override
  public boolean isCut() {
    return !terminated && damage != null;
  }

  @Override
  public @Nullable String damage() {
    return damage;
  }

  @Override
  public long legacyLines() {
    return legacyLines;
  }

  @Override
  public boolean startsWith(char ascii) {
    return !tooLong && end > start && buffer[start] == ascii;
  }

  @Override
  public int checksum() {
    crc.reset();
    crc.update(buffer, start, tooLong ? 0 : end - start);
    return (int) crc.getValue();
  }

  /** Of the line's first byte, its first two, and so on, but not of all. */
  IntStream checksumsOfStarts() {
    crc.reset();
    return IntStream.range(start, end - 1)
        .map(
            at -> {
              crc.update(buffer[at]);
              return (int) crc.getValue();
            });
  }

  @Override
  public String text() {
    String text = new String(buffer, start, end - start, declared == null ? UTF_8 : declared);
    if (declared != null || text.indexOf('\uFFFD') < 0) {
      return text;
    }
    return mended();
  }

  @Override
  public Slice bytes() {
    Slice line = new Slice(buffer, start, end);
    if (line.isAscii()) {
      return line;
    }
    // Decoding also counts the lines that are no UTF-8.
    String text = text();
    return declared == null ? line : Slice.of(text);
  }

  @Override
  public @Nullable Slice loggedBytes() {
    return declared == null ? new Slice(buffer, start, end) : null;
  }

  @Override
  public boolean isUnfinished() {
    return !terminated;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  /** A stray byte in a line of UTF-8 must not change the ids beside it. */
  private String mended() {
    CharsetDecoder decoder = UTF_8.newDecoder();
    ByteBuffer bytes = ByteBuffer.wrap(buffer, start, end - start);
    CharBuffer text = CharBuffer.allocate(end - start);
    int strays = 0;
    for (; decoder.decode(bytes, text, true).isError(); strays++) {
      text.put(new String(new byte[] {bytes.get()}, WINDOWS_1252));
    }
    legacyLines += strays > 0 ? 1 : 0;
    long sound = text.flip().chars().filter(letter -> letter > 127).count() - strays;
    return sound >= strays ? text.toString() : new String(buffer, start, end - start, WINDOWS_1252);
  }

  private void skipNuls() {
    while (next < limit && buffer[next] == 0) {
      next++;
    }
  }

  private void trim() {
    if (end - start >= 3
        && buffer[start] == (byte) 0xef
        && buffer[start + 1] == (byte) 0xbb
        && buffer[start + 2] == (byte) 0xbf) {
      start += 3;
    }
    // DOS ends a file with Control-Z.
    while (end > start
        && (buffer[end - 1] == '\r' || buffer[end - 1] == 0 || buffer[end - 1] == 0x1a)) {
      end--;
    }
  }

  private int find(int from) {
    return Slice.indexOf(buffer, terminator, from, limit);
  }

  private void fill() throws IOException {
    Cancellation.check();
    System.arraycopy(buffer, next, buffer, 0, limit - next);
    bufferOffset += next;
    limit -= next;
    next = 0;
    if (limit == buffer.length) {
      buffer = Arrays.copyOf(buffer, 2 * limit);
    }
    try {
      int read = in.read(buffer, limit, buffer.length - limit);
      exhausted = read < 0;
      limit += Math.max(0, read);
    } catch (DamagedFileException e) {
      damage = e.getMessage();
      exhausted = true;
    }
  }
}
