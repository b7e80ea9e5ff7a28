package dev.playhead.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Writes rows for a {@link CellReader}: a bit for each cell that has a value, and then those
 * values.
 */
final class CellWriter {
  static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /** For a row's bits and all of its numbers. */
  private static final int ROOM = 14 * Long.SIZE;

  private byte[] out = new byte[2 * ROOM];
  private int at;
  private int rowStart;
  private long present;
  private int column;

  byte[] bytes() {
    return out;
  }

  int size() {
    return at;
  }

  void clear() {
    at = 0;
  }

  void start() {
    reserve(0);
    rowStart = at;
    at += Long.BYTES;
    present = 0;
    column = 0;
  }

  void finish() {
    LONGS.set(out, rowStart, present);
  }

  void put(long value) {
    present |= 1L << column++;
    number(value);
  }

  private void number(long value) {
    byte[] bytes = out;
    int next = at;
    for (; (value & ~0x7fL) != 0; value >>>= 7) {
      bytes[next++] = (byte) (value | 0x80);
    }
    bytes[next] = (byte) value;
    at = next + 1;
  }

  void put(int value) {
    put((long) value);
  }

  void put(boolean value) {
    present |= (value ? 1L : 0) << column++;
  }

  void put(double value) {
    if (Double.isNaN(value)) {
      column++;
    } else {
      put(Long.reverseBytes(Double.doubleToRawLongBits(value)));
    }
  }

  void put(@Nullable Long value) {
    if (value == null) {
      column++;
    } else {
      put(value.longValue());
    }
  }

  void put(@Nullable Integer value) {
    if (value == null) {
      column++;
    } else {
      put(value.longValue());
    }
  }

  void put(@Nullable Boolean value) {
    if (value == null) {
      column++;
    } else {
      put(value ? 1 : 0);
    }
  }

  @SuppressWarnings("EnumOrdinal") // Only this code reads the form.
  void put(Enum<?> value) {
    put(value.ordinal());
  }

  void put(@Nullable String text) {
    if (text == null) {
      column++;
      return;
    }
    byte[] bytes = text.getBytes(UTF_8);
    reserve(bytes.length);
    put(bytes.length);
    System.arraycopy(bytes, 0, out, at, bytes.length);
    at += bytes.length;
  }

  private void reserve(int bytes) {
    if (out.length < at + bytes + ROOM) {
      out = Arrays.copyOf(out, 2 * (at + bytes + ROOM));
    }
  }
}
