package dev.playhead.table;

import java.io.IOException;
import java.io.UncheckedIOException;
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

  private static final RowWriters<RowGroup> WRITERS = new RowWriters<>(RowGroup.class);

  private final RowWriters.Writer<RowGroup> cells;
  private final MessageType schema;
  private final FSDataOutputStream stream;
  private final ParquetFileWriter file;
  private final PageCompressor compressor = new PageCompressor();
  private RowGroup group;

  public TableWriter(Table<T> table, HadoopFile target) throws IOException {
    cells = WRITERS.get(table.type());
    schema = ParquetSchemas.of(table);
    group = new RowGroup(schema, compressor);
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
    cells.write(group, row);
    try {
      group.endRow();
      if (group.bytes() >= ROW_GROUP_BYTES) {
        group.writeTo(file);
        group = new RowGroup(schema, compressor);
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
