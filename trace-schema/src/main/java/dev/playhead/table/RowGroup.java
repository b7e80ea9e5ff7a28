package dev.playhead.table;

import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.hadoop.ColumnChunkPageWriteStore;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/**
 * Deals the cells of rows out to the columns of one Parquet row group. Sorted rows repeat most of
 * their cells, so a column hears only when its cell changes.
 */
final class RowGroup {
  private static final int PAGE_ROWS = 8192;

  private static final Object NUMBER = new Object();

  private final ColumnChunkPageWriteStore store;

  /** A map is two of them: its keys and its values. */
  private final ColumnPages[] columns;

  /**
   * Each column's latest cell: null, a text, a constant, or {@link #NUMBER} for its place in {@link
   * #numbers}.
   */
  private final @Nullable Object[] latest;

  private final long[] numbers;

  /** The row of the page from which on it has had that cell. */
  private final int[] since;

  private final EqualRuns[] runs;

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
    latest = new Object[columns.length];
    numbers = new long[columns.length];
    since = new int[columns.length];
    runs = Arrays.stream(columns).map(own -> own.values.runs).toArray(EqualRuns[]::new);
  }

  /** Of the finished pages. */
  long bytes() {
    return bytes;
  }

  void put(long value) {
    int own = column++;
    if (latest[own] != NUMBER) {
      change(own, NUMBER);
      numbers[own] = value;
    } else if (numbers[own] != value) {
      // The commonest change leaves the definition levels alone.
      runs[own].add(numbers[own], pageRows - since[own]);
      since[own] = pageRows;
      numbers[own] = value;
    }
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
    int own = column++;
    if (!value.equals(latest[own])) {
      change(own, value);
    }
  }

  void put(@Nullable String text) {
    int own = column++;
    if (!Objects.equals(text, latest[own])) {
      change(own, text);
    }
  }

  void put(@Nullable Map<String, Double> map) {
    ColumnPages keys = columns[column++];
    ColumnPages values = columns[column++];
    for (int i = 0; i < (map == null ? 1 : Math.max(1, map.size())); i++) {
      keys.repetitions.add(Math.min(1, i));
      values.repetitions.add(Math.min(1, i));
    }
    if (map == null || map.isEmpty()) {
      keys.definitions.add(map == null ? 0 : 1);
      values.definitions.add(map == null ? 0 : 1);
      return;
    }
    new TreeMap<>(map)
        .forEach(
            (key, number) -> {
              keys.definitions.add(2);
              keys.values.add(key, 1);
              values.definitions.add(3);
              values.values.runs.add(Double.doubleToRawLongBits(number));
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

  private void putNull() {
    int own = column++;
    if (latest[own] != null) {
      change(own, null);
    }
  }

  /** Hands the column the run that ends here. */
  @SuppressWarnings("ReferenceEquality") // The mark of a number.
  private void change(int own, @Nullable Object next) {
    Object cell = latest[own];
    int rowsOfRun = pageRows - since[own];
    if (pageRows > columns[own].definitions.count()) {
      ColumnPages pages = columns[own];
      if (cell == NUMBER) {
        runs[own].add(numbers[own], rowsOfRun);
      } else if (cell != null && rowsOfRun > 0) {
        pages.values.add(
            cell instanceof Enum<?> constant ? TableColumn.label(constant) : (String) cell,
            rowsOfRun);
      }
      pages.definitions.extend(cell == null ? 0 : 1, pageRows - pages.definitions.count());
    }
    since[own] = pageRows;
    if (cell != next) {
      latest[own] = next;
    }
  }

  private void endPage() throws IOException {
    bytes = 0;
    for (int own = 0; own < columns.length; own++) {
      change(own, latest[own]);
      since[own] = 0;
      columns[own].endPage(pageRows);
      bytes += columns[own].bytes();
    }
    rows += pageRows;
    pageRows = 0;
  }
}
