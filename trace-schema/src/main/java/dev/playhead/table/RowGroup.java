package dev.playhead.table;

import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.hadoop.ColumnChunkPageWriteStore;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/** Deals the cells of rows out to the columns of one Parquet row group. */
final class RowGroup {
  private static final int PAGE_ROWS = 8192;

  private final ColumnChunkPageWriteStore store;

  /** A map is two of them: its keys and its values. */
  private final ColumnPages[] columns;

  private int column;
  private int pageRows;
  private long rows;
  private long bytes;

  @SuppressWarnings("deprecation") // The only form that the Parquet of Spark 3.5 has.
  RowGroup(MessageType schema, PageCompressor compressor) {
    store =
        new ColumnChunkPageWriteStore(
            compressor,
            schema,
            new HeapByteBufferAllocator(),
            ParquetProperties.DEFAULT_COLUMN_INDEX_TRUNCATE_LENGTH);
    columns =
        schema.getColumns().stream()
            .map(own -> new ColumnPages(own, store.getPageWriter(own)))
            .toArray(ColumnPages[]::new);
  }

  /** Of the finished pages. */
  long bytes() {
    return bytes;
  }

  void put(long value) {
    present().runs.add(value);
  }

  void put(int value) {
    put((long) value);
  }

  void put(boolean value) {
    put(value ? 1L : 0L);
  }

  void put(double value) {
    if (Double.isNaN(value)) {
      putNull();
    } else {
      put(Double.doubleToRawLongBits(value));
    }
  }

  void put(@Nullable Long value) {
    if (value == null) {
      putNull();
    } else {
      put(value.longValue());
    }
  }

  void put(@Nullable Integer value) {
    if (value == null) {
      putNull();
    } else {
      put(value.longValue());
    }
  }

  void put(@Nullable Boolean value) {
    if (value == null) {
      putNull();
    } else {
      put(value.booleanValue());
    }
  }

  void put(Enum<?> value) {
    put(TableColumn.label(value));
  }

  void put(@Nullable String text) {
    if (text == null) {
      putNull();
    } else {
      present().add(text);
    }
  }

  void put(@Nullable Map<String, Double> map) {
    ColumnPages keys = columns[column++];
    ColumnPages numbers = columns[column++];
    for (int i = 0; i < (map == null ? 1 : Math.max(1, map.size())); i++) {
      keys.repetitions.add(Math.min(1, i));
      numbers.repetitions.add(Math.min(1, i));
    }
    if (map == null || map.isEmpty()) {
      keys.definitions.add(map == null ? 0 : 1);
      numbers.definitions.add(map == null ? 0 : 1);
      return;
    }
    new TreeMap<>(map)
        .forEach(
            (key, number) -> {
              keys.definitions.add(2);
              keys.values.add(key);
              numbers.definitions.add(3);
              numbers.values.runs.add(Double.doubleToRawLongBits(number));
            });
  }

  void endRow() throws IOException {
    column = 0;
    if (++pageRows == PAGE_ROWS) {
      endPage();
    }
  }

  /** A group without rows is left out. */
  void writeTo(ParquetFileWriter file) throws IOException {
    if (pageRows > 0) {
      endPage();
    }
    if (rows > 0) {
      for (ColumnPages own : columns) {
        own.endRowGroup();
      }
      file.startBlock(rows);
      store.flushToFileWriter(file);
      file.endBlock();
    }
  }

  private ColumnValues present() {
    ColumnPages own = columns[column++];
    own.definitions.add(1);
    return own.values;
  }

  private void putNull() {
    columns[column++].definitions.add(0);
  }

  private void endPage() throws IOException {
    bytes = 0;
    for (ColumnPages own : columns) {
      own.endPage(pageRows);
      bytes += own.bytes();
    }
    rows += pageRows;
    pageRows = 0;
  }
}
