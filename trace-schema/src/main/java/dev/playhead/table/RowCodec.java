package dev.playhead.table;

import java.util.Arrays;

/**
 * A compact binary form of a row, for shuffles and spills. It is no stored format. Not thread-safe.
 */
public final class RowCodec<T extends Record> {

  private static final RowReaders<CellReader> READERS = new RowReaders<>(CellReader.class);

  private final Class<T> type;
  private final RowSplitter splitter;
  private final RowReaders.Reader<CellReader> join;
  private final CellWriter writer = new CellWriter();
  private final CellReader reader = new CellReader();

  public RowCodec(Table<T> table) {
    type = table.type();
    if (table.columns().size() > Long.SIZE) {
      throw new IllegalArgumentException("A row has room for " + Long.SIZE + " columns: " + type);
    }
    splitter = RowSplitter.of(table);
    join = READERS.get(type);
  }

  public byte[] encode(T row) {
    writer.clear();
    append(row);
    return Arrays.copyOf(writer.bytes(), writer.size());
  }

  /** The row that starts at the offset. */
  public T decode(byte[] bytes, int offset) {
    reader.start(bytes, offset);
    return type.cast(join.read(reader));
  }

  /** Where the row that was decoded last ends. */
  public int end() {
    return reader.end();
  }

  CellWriter written() {
    return writer;
  }

  /** Adds the row to those written. */
  void append(T row) {
    writer.start();
    splitter.split(row, writer);
    writer.finish();
  }
}
