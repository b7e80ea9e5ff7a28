package dev.playhead.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.commons.io.function.Uncheck;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.hadoop.CodecFactory;
import org.apache.parquet.hadoop.ColumnChunkPageWriteStore;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.jspecify.annotations.Nullable;

/**
 * Writes rows to one Parquet file. It hands the library whole pages, which is several times as fast
 * as the library's writer of records.
 */
public final class TableWriter<T extends Record> implements Consumer<T>, AutoCloseable {
  /** Small, since a task writes several tables at once. */
  private static final long ROW_GROUP_BYTES = 32 << 20;

  private static final int PAGE_ROWS = 8192;

  private final Table<T> table;
  private final MessageType schema;
  private final boolean[] isMap;
  private final CodecFactory codecs;
  private final ParquetFileWriter file;
  private ColumnChunkPageWriteStore store;

  /** A map is two of them: its keys and its values. */
  private ColumnPages[] columns;

  private int pageRows;
  private long groupRows;

  public TableWriter(Table<T> table, HadoopFile target) throws IOException {
    this.table = table;
    schema = ParquetSchemas.of(table);
    isMap = new boolean[table.columns().size()];
    for (int i = 0; i < isMap.length; i++) {
      isMap[i] = table.columns().get(i).type() == ColumnType.MAP;
    }
    codecs = new CodecFactory(target.system().getConf(), 1 << 16);
    file =
        new ParquetFileWriter(
            target.output(),
            schema,
            ParquetFileWriter.Mode.CREATE,
            ROW_GROUP_BYTES,
            0,
            ParquetProperties.DEFAULT_COLUMN_INDEX_TRUNCATE_LENGTH,
            ParquetProperties.DEFAULT_STATISTICS_TRUNCATE_LENGTH,
            true);
    file.start();
    startRowGroup();
  }

  @Override
  public void accept(T row) {
    @Nullable Object[] cells = table.cells(row);
    int column = 0;
    for (int i = 0; i < cells.length; i++) {
      if (isMap[i]) {
        Map<?, ?> map = cells[i] instanceof Map<?, ?> given ? new TreeMap<>(given) : null;
        columns[column++].addAll(map == null ? null : map.keySet());
        columns[column++].addAll(map == null ? null : map.values());
      } else {
        columns[column++].add(cells[i]);
      }
    }
    if (++pageRows == PAGE_ROWS) {
      Uncheck.run(this::turnPage);
    }
  }

  @Override
  public void close() throws IOException {
    try (file) {
      endPage();
      endRowGroup();
      file.end(Map.of("playhead.format", Integer.toString(Tables.FORMAT_VERSION)));
    } finally {
      codecs.release();
    }
  }

  private void startRowGroup() {
    store =
        new ColumnChunkPageWriteStore(
            (org.apache.parquet.compression.CompressionCodecFactory.BytesInputCompressor)
                codecs.getCompressor(CompressionCodecName.ZSTD),
            schema,
            HeapByteBufferAllocator.getInstance(),
            ParquetProperties.DEFAULT_COLUMN_INDEX_TRUNCATE_LENGTH);
    List<ColumnPages> started = new ArrayList<>();
    for (ColumnDescriptor column : schema.getColumns()) {
      started.add(
          new ColumnPages(
              column, store.getPageWriter(column), isFilteredOn(column.getPrimitiveType())));
    }
    columns = started.toArray(ColumnPages[]::new);
    groupRows = 0;
  }

  /** Queries filter on time and video, and statistics for the rest would only cost. */
  private static boolean isFilteredOn(PrimitiveType type) {
    return type.getLogicalTypeAnnotation()
            instanceof LogicalTypeAnnotation.TimestampLogicalTypeAnnotation
        || type.getName().equals("video");
  }

  private void turnPage() throws IOException {
    endPage();
    if (Arrays.stream(columns).mapToLong(ColumnPages::bytes).sum() >= ROW_GROUP_BYTES) {
      endRowGroup();
      startRowGroup();
    }
  }

  private void endPage() throws IOException {
    if (pageRows > 0) {
      for (ColumnPages column : columns) {
        column.endPage(pageRows);
      }
      groupRows += pageRows;
      pageRows = 0;
    }
  }

  private void endRowGroup() throws IOException {
    if (groupRows > 0) {
      for (ColumnPages column : columns) {
        column.endRowGroup();
      }
      file.startBlock(groupRows);
      store.flushToFileWriter(file);
      file.endBlock();
    }
    store.close();
  }
}
