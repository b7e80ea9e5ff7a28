package dev.playhead.table;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.hadoop.ColumnChunkPageWriteStore;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/**
 * Deals the cells of rows out to the columns of one Parquet row group. Many rows are like an
 * earlier, <em>first</em> one but for some numbers, so a page has the other cells only of its first
 * rows, and spreads them out when it is encoded.
 */
final class RowGroup implements RowSplitter.Sink {
  private static final int PAGE_ROWS = 8192;

  private final ColumnChunkPageWriteStore store;

  /** A map is two of them: its keys and its values. */
  private final ColumnPages[] columns;

  /** Those that each row has a number for. */
  private final ColumnPages[] varying;

  private final IntArrayList firstOfRow = new IntArrayList();
  private int firsts;
  private int column;
  private long rows;
  private long bytes;

  @SuppressWarnings("deprecation") // The only form that the Parquet of Spark 3.5 has.
  RowGroup(MessageType schema, PageCompressor compressor, List<String> varying) {
    store =
        new ColumnChunkPageWriteStore(
            compressor,
            schema,
            new HeapByteBufferAllocator(),
            ParquetProperties.DEFAULT_COLUMN_INDEX_TRUNCATE_LENGTH);
    columns =
        schema.getColumns().stream()
            .map(
                descriptor ->
                    new ColumnPages(
                        descriptor,
                        store.getPageWriter(descriptor),
                        varying.contains(descriptor.getPath()[0])))
            .toArray(ColumnPages[]::new);
    this.varying =
        varying.stream()
            .map(name -> columns[schema.getFieldIndex(name)])
            .toArray(ColumnPages[]::new);
  }

  /** Of the finished pages. */
  long bytes() {
    return bytes;
  }

  @Override
  public void putNull() {
    columns[column++].addNull(0);
  }

  @Override
  public void put(long number) {
    columns[column++].add(number);
  }

  @Override
  public void put(double number) {
    put(Double.doubleToRawLongBits(number));
  }

  @Override
  public void put(boolean flag) {
    put(flag ? 1L : 0L);
  }

  @Override
  public void put(String text) {
    columns[column++].add(text);
  }

  @Override
  public void put(Enum<?> constant) {
    put(TableColumn.label(constant));
  }

  @Override
  public void put(@Nullable Map<?, ?> map) {
    ColumnPages keys = columns[column++];
    ColumnPages values = columns[column++];
    for (int i = 0; i < (map == null ? 1 : Math.max(1, map.size())); i++) {
      keys.repetitions.add(Math.min(1, i));
      values.repetitions.add(Math.min(1, i));
    }
    if (map == null || map.isEmpty()) {
      keys.addNull(map == null ? 0 : 1);
      values.addNull(map == null ? 0 : 1);
      return;
    }
    new TreeMap<>(map)
        .forEach(
            (key, number) -> {
              keys.add((String) key);
              values.add(Double.doubleToRawLongBits((Double) number));
            });
  }

  /** The cells that were put are those of a first row. Returns its place in the page. */
  int endFirst() {
    column = 0;
    return firsts++;
  }

  /** Returns whether the page is over, and with it the places of its first rows. */
  boolean addRow(int first, long[] numbers) throws IOException {
    for (int i = 0; i < varying.length; i++) {
      varying[i].vary(first, numbers[i]);
    }
    firstOfRow.add(first);
    if (firstOfRow.size() < PAGE_ROWS) {
      return false;
    }
    endPage();
    return true;
  }

  /** A group without rows is left out. */
  void writeTo(ParquetFileWriter file) throws IOException {
    if (!firstOfRow.isEmpty()) {
      endPage();
    }
    if (rows > 0) {
      for (ColumnPages column : columns) {
        column.endRowGroup();
      }
      file.startBlock(rows);
      store.flushToFileWriter(file);
      file.endBlock();
    }
  }

  private void endPage() throws IOException {
    bytes = 0;
    for (ColumnPages column : columns) {
      column.endPage(firstOfRow);
      bytes += column.bytes();
    }
    rows += firstOfRow.size();
    firstOfRow.clear();
    firsts = 0;
  }
}
