package dev.playhead.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.playhead.trace.Digests;
import dev.playhead.trace.Varints;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads the cells of a row that a {@link CellWriter} wrote, in their order. */
final class CellReader {
  private static final int REMEMBERED = 1024;

  // It reuses the texts that it has met of late, which also keeps their hash codes.
  private final String[] texts = new String[REMEMBERED];
  private final byte[][] textBytes = new byte[REMEMBERED][];
  private byte[] in = new byte[0];
  private Varints numbers = new Varints(in, 0);
  private long present;

  private int column;

  CellReader() {
    Arrays.fill(texts, "");
    Arrays.fill(textBytes, in);
  }

  void start(byte[] bytes, int offset) {
    in = bytes;
    present = (long) CellWriter.LONGS.get(bytes, offset);
    numbers = new Varints(bytes, offset + Long.BYTES);
    column = 0;
  }

  int end() {
    return numbers.position();
  }

  boolean booleanValue() {
    return (present >>> column++ & 1) != 0;
  }

  long longValue() {
    column++;
    return number();
  }

  int intValue() {
    return (int) longValue();
  }

  int ordinalValue() {
    return intValue();
  }

  double doubleValue() {
    return booleanValue() ? Double.longBitsToDouble(Long.reverseBytes(number())) : Double.NaN;
  }

  @Nullable Long nullableLong() {
    return booleanValue() ? Long.valueOf(number()) : null;
  }

  @Nullable Integer nullableInteger() {
    return booleanValue() ? Integer.valueOf((int) number()) : null;
  }

  @Nullable Boolean nullableBoolean() {
    return booleanValue() ? Boolean.valueOf(number() != 0) : null;
  }

  @Nullable String nullableString() {
    return booleanValue() ? text((int) number()) : null;
  }

  private long number() {
    return numbers.nextUnsigned();
  }

  private String text(int length) {
    int start = numbers.position();
    int at = start + length;
    numbers.skipTo(at);
    // Ids differ at their ends. The row's bits lie before every text, so there are eight bytes.
    long end =
        (long) CellWriter.LONGS.get(in, at - Long.BYTES) >>> (8 * Math.max(0, Long.BYTES - length));
    int slot = (int) Digests.mix(end) & (REMEMBERED - 1);
    if (!Arrays.equals(in, start, at, textBytes[slot], 0, textBytes[slot].length)) {
      textBytes[slot] = Arrays.copyOfRange(in, start, at);
      texts[slot] = new String(textBytes[slot], UTF_8);
    }
    return texts[slot];
  }
}
