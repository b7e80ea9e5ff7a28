package dev.playhead.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.playhead.trace.Varints;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes rows for a {@link CellReader}: a bit for each cell that has a value, and then those
 * values.
 */
final class CellWriter implements RowSplitter.Sink {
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

  @Override
  public void putNull() {
    column++;
  }

  @Override
  public void put(long number) {
    present |= 1L << column++;
    at = Varints.writeUnsigned(number, out, at);
  }

  @Override
  public void put(double number) {
    put(Long.reverseBytes(Double.doubleToRawLongBits(number)));
  }

  @Override
  public void put(boolean flag) {
    present |= (flag ? 1L : 0) << column++;
  }

  @Override
  @SuppressWarnings("EnumOrdinal") // Only this code reads the form.
  public void put(Enum<?> constant) {
    put((long) constant.ordinal());
  }

  @Override
  public void put(@Nullable Map<?, ?> map) {
    throw new IllegalArgumentException("A map has no compact form");
  }

  @Override
  public void put(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    reserve(bytes.length);
    put((long) bytes.length);
    System.arraycopy(bytes, 0, out, at, bytes.length);
    at += bytes.length;
  }

  private void reserve(int bytes) {
    if (out.length < at + bytes + ROOM) {
      out = Arrays.copyOf(out, 2 * (at + bytes + ROOM));
    }
  }
}
