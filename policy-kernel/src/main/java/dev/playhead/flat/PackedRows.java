package dev.playhead.flat;

import it.unimi.dsi.fastutil.longs.LongArrays;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Rows of longs, stored by column. The leading bytes that a column's cells share are stored once,
 * so a column of equal values takes no room. Any cell can be read without the others.
 */
public final class PackedRows {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /** The number of rows and that of columns. */
  private static final int HEADER_BYTES = 2 * Long.BYTES;

  /** The bytes that a column's cells share, and its width in bytes. */
  private static final int COLUMN_BYTES = Long.BYTES + 1;

  private final byte[] bytes;
  private final int size;
  private final long[] shared;
  private final long[] masks;
  private final int[] widths;
  private final int[] starts;
  private final int end;

  /** Reads what {@link Builder#pack} gave, from that offset on. */
  public PackedRows(byte[] bytes, int offset) {
    this.bytes = bytes;
    size = (int) (long) LONGS.get(bytes, offset);
    int columns = (int) (long) LONGS.get(bytes, offset + Long.BYTES);
    shared = new long[columns];
    masks = new long[columns];
    widths = new int[columns];
    starts = new int[columns];
    int at = offset + HEADER_BYTES;
    for (int column = 0; column < columns; column++) {
      shared[column] = (long) LONGS.get(bytes, at);
      widths[column] = bytes[at + Long.BYTES];
      masks[column] = mask(widths[column]);
      starts[column] = at + COLUMN_BYTES;
      at = starts[column] + size * widths[column];
    }
    end = at + Long.BYTES;
  }

  public int size() {
    return size;
  }

  public int columns() {
    return widths.length;
  }

  /** The offset after its last byte. */
  public int end() {
    return end;
  }

  /** Whether the column has more than one value. */
  public boolean varies(int column) {
    return widths[column] > 0;
  }

  public long get(int row, int column) {
    return shared[column]
        + ((long) LONGS.get(bytes, starts[column] + row * widths[column]) & masks[column]);
  }

  public int getInt(int row, int column) {
    return (int) get(row, column);
  }

  public void copy(int column, long[] target) {
    long base = shared[column];
    long mask = masks[column];
    int width = widths[column];
    for (int row = 0, at = starts[column]; row < size; row++, at += width) {
      target[row] = base + ((long) LONGS.get(bytes, at) & mask);
    }
  }

  public void copy(int column, int[] target) {
    long base = shared[column];
    long mask = masks[column];
    int width = widths[column];
    for (int row = 0, at = starts[column]; row < size; row++, at += width) {
      target[row] = (int) (base + ((long) LONGS.get(bytes, at) & mask));
    }
  }

  private static long mask(int width) {
    return width == 0 ? 0 : -1L >>> (Long.SIZE - Byte.SIZE * width);
  }

  /** Rows that can still change. */
  public static final class Builder {
    private final int columns;
    private long[] cells = LongArrays.EMPTY_ARRAY;
    private int size;

    public Builder(int columns) {
      this.columns = columns;
    }

    public int size() {
      return size;
    }

    /** Adds a row from the first of these cells, and returns its number. */
    public int add(long... row) {
      return add(row, 0);
    }

    /** Adds a copy of another builder's row, and returns its number. */
    public int addFrom(Builder other, int row) {
      return add(other.cells, row * other.columns);
    }

    public long get(int row, int column) {
      return cells[row * columns + column];
    }

    public void set(int row, int column, long value) {
      cells[row * columns + column] = value;
    }

    public void clear() {
      size = 0;
    }

    public byte[] pack() {
      long[] shared = new long[columns];
      int[] widths = new int[columns];
      int length = HEADER_BYTES + columns * COLUMN_BYTES;
      for (int column = 0; column < columns && size > 0; column++) {
        measure(column, shared, widths);
        length = Math.addExact(length, Math.multiplyExact(size, widths[column]));
      }
      // Cells are read and written as whole longs, so the last needs room after it.
      byte[] packed = new byte[length + Long.BYTES];
      LONGS.set(packed, 0, (long) size);
      LONGS.set(packed, Long.BYTES, (long) columns);
      for (int column = 0, at = HEADER_BYTES; column < columns; column++) {
        LONGS.set(packed, at, shared[column]);
        packed[at + Long.BYTES] = (byte) widths[column];
        at = write(column, widths[column], packed, at + COLUMN_BYTES);
      }
      return packed;
    }

    private int add(long[] from, int start) {
      if ((size + 1L) * columns > cells.length) {
        cells = LongArrays.grow(cells, Math.multiplyExact(size + 1, columns));
      }
      System.arraycopy(from, start, cells, size * columns, columns);
      return size++;
    }

    private void measure(int column, long[] shared, int[] widths) {
      long first = cells[column];
      long differing = 0;
      for (int cell = column; cell < size * columns; cell += columns) {
        differing |= cells[cell] ^ first;
      }
      widths[column] = Long.BYTES - Long.numberOfLeadingZeros(differing) / Byte.SIZE;
      shared[column] = first & ~mask(widths[column]);
    }

    private int write(int column, int width, byte[] packed, int at) {
      for (int cell = column; width > 0 && cell < size * columns; cell += columns, at += width) {
        LONGS.set(packed, at, cells[cell]);
      }
      return at;
    }
  }
}
