package dev.playhead.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.playhead.trace.Digests;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A compact binary form of a row, for shuffles and spills. It is never stored. Not thread-safe. */
public final class RowCodec<T extends Record> {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final int REMEMBERED = 1024;

  private final Table<T> table;
  private final ColumnType[] types;

  // Decoding reuses the texts that it has met of late, which also keeps their hash codes.
  private final String[] texts = new String[REMEMBERED];
  private final byte[][] textBytes = new byte[REMEMBERED][];

  private byte[] out = new byte[1024];
  private int at;

  public RowCodec(Table<T> table) {
    this.table = table;
    types = table.columns().stream().map(TableColumn::type).toArray(ColumnType[]::new);
    if (types.length > Long.SIZE || List.of(types).contains(ColumnType.MAP)) {
      throw new IllegalArgumentException("No binary form for " + table.name());
    }
    Arrays.fill(texts, "");
    Arrays.fill(textBytes, new byte[0]);
  }

  public byte[] encode(T row) {
    @Nullable Object[] cells = table.cells(row);
    long present = 0;
    at = Long.BYTES;
    for (int i = 0; i < cells.length; i++) {
      Object cell = cells[i];
      if (cell != null) {
        present |= 1L << i;
        switch (types[i]) {
          case INT -> putNumber((Integer) cell);
          case LONG, TIMESTAMP -> putNumber((Long) cell);
          case DOUBLE -> putNumber(Long.reverseBytes(Double.doubleToRawLongBits((Double) cell)));
          case BOOLEAN -> putNumber((Boolean) cell ? 1 : 0);
          case TEXT, MAP -> putText((String) cell);
        }
      }
    }
    LONGS.set(out, 0, present);
    return Arrays.copyOf(out, at);
  }

  /** The row that starts at the offset. */
  public T decode(byte[] bytes, int offset) {
    @Nullable Object[] cells = new Object[types.length];
    at = offset + Long.BYTES;
    for (long present = (long) LONGS.get(bytes, offset); present != 0; present &= present - 1) {
      int i = Long.numberOfTrailingZeros(present);
      long number = number(bytes);
      cells[i] =
          switch (types[i]) {
            case INT -> (int) number;
            case LONG, TIMESTAMP -> number;
            case DOUBLE -> Double.longBitsToDouble(Long.reverseBytes(number));
            case BOOLEAN -> number != 0;
            case TEXT, MAP -> text(bytes, (int) number);
          };
    }
    return table.row(cells);
  }

  /** Where the row that was decoded last ends. */
  int end() {
    return at;
  }

  private void putText(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    // Room for this text and for every number that can follow it.
    int needed = at + bytes.length + 10 * Long.SIZE;
    if (out.length < needed) {
      out = Arrays.copyOf(out, 2 * needed);
    }
    putNumber(bytes.length);
    System.arraycopy(bytes, 0, out, at, bytes.length);
    at += bytes.length;
  }

  private void putNumber(long value) {
    byte[] bytes = out;
    int next = at;
    for (; (value & ~0x7f) != 0; value >>>= 7) {
      bytes[next++] = (byte) (value | 0x80);
    }
    bytes[next] = (byte) value;
    at = next + 1;
  }

  private long number(byte[] bytes) {
    long value = 0;
    for (int next = at, shift = 0; ; shift += 7) {
      byte part = bytes[next++];
      value |= (part & 0x7fL) << shift;
      if (part >= 0) {
        at = next;
        return value;
      }
    }
  }

  private String text(byte[] bytes, int length) {
    int start = at;
    at += length;
    // Ids differ at their ends. The row's mask lies before every text, so there are eight bytes to
    // read.
    long end = (long) LONGS.get(bytes, at - Long.BYTES) >>> (8 * Math.max(0, Long.BYTES - length));
    int slot = (int) Digests.mix(end) & (REMEMBERED - 1);
    if (!Arrays.equals(bytes, start, at, textBytes[slot], 0, textBytes[slot].length)) {
      textBytes[slot] = Arrays.copyOfRange(bytes, start, at);
      texts[slot] = new String(textBytes[slot], UTF_8);
    }
    return texts[slot];
  }
}
