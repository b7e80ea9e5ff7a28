package dev.playhead.table;

import it.unimi.dsi.fastutil.longs.LongArrays;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.schema.MessageType;

/**
 * Writes rows to one Parquet file. It hands the library whole pages, which is several times as fast
 * as the library's writer of records.
 */
public final class TableWriter<T extends Record> implements Consumer<T>, AutoCloseable {
  /** Small, since a task writes several tables at once. */
  private static final long ROW_GROUP_BYTES = 32 << 20;

  private final RowSplitter splitter;
  private final MessageType schema;
  private final FSDataOutputStream stream;
  private final ParquetFileWriter file;
  private final PageCompressor compressor = new PageCompressor();
  private final List<String> varying;
  private RowGroup group;
  private long pages;

  public TableWriter(Table<T> table, HadoopFile target) throws IOException {
    this(table, target, List.of());
  }

  /** With {@code varying} columns, it takes rows only through {@link #like}. */
  public TableWriter(Table<T> table, HadoopFile target, List<String> varying) throws IOException {
    this.varying = varying;
    splitter = RowSplitter.of(table);
    schema = ParquetSchemas.of(table);
    group = new RowGroup(schema, compressor, varying);
    stream = target.create();
    file =
        new ParquetFileWriter(
            HadoopFile.output(stream),
            schema,
            ParquetFileWriter.Mode.CREATE,
            ROW_GROUP_BYTES,
            0,
            ParquetProperties.DEFAULT_COLUMN_INDEX_TRUNCATE_LENGTH,
            ParquetProperties.DEFAULT_STATISTICS_TRUNCATE_LENGTH,
            true);
    file.start();
  }

  @Override
  public void accept(T row) {
    splitter.split(row, group);
    add(group.endFirst(), LongArrays.EMPTY_ARRAY);
  }

  /**
   * Takes rows that are like this one, as the numbers that they have in the varying columns. A
   * double is given in millionths, and a cell that this row lacks stays null.
   */
  public Consumer<long[]> like(T first) {
    return new Consumer<>() {
      private long page = -1;
      private int place;

      @Override
      public void accept(long[] numbers) {
        if (page != pages) {
          splitter.split(first, group);
          place = group.endFirst();
          page = pages;
        }
        add(place, numbers);
      }
    };
  }

  private void add(int first, long[] numbers) {
    try {
      if (group.addRow(first, numbers)) {
        pages++;
        if (group.bytes() >= ROW_GROUP_BYTES) {
          group.writeTo(file);
          group = new RowGroup(schema, compressor, varying);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    try (stream) {
      group.writeTo(file);
      file.end(Map.of("playhead.format", Integer.toString(Tables.FORMAT_VERSION)));
    } finally {
      compressor.release();
    }
  }
}
