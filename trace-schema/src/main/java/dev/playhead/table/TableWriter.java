package dev.playhead.table;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.OutputFile;

/** Writes rows to one Parquet file. */
public final class TableWriter<T extends Record> implements Consumer<T>, AutoCloseable {
  /** Small, since a task writes several tables at once. */
  private static final long ROW_GROUP_BYTES = 32 << 20;

  private static final int PAGE_CHECK_ROWS = 1000;

  private final ParquetWriter<T> writer;

  public TableWriter(Table<T> table, HadoopFile target) throws IOException {

    Builder<T> builder =
        new Builder<>(table, target.output())
            .withConf(new Configuration(false))
            .withCompressionCodec(CompressionCodecName.ZSTD)
            .withRowGroupSize(ROW_GROUP_BYTES)
            .withMinRowCountForPageSizeCheck(PAGE_CHECK_ROWS)
            .withValidation(false);
    // Times and counts rarely repeat, so a dictionary would only cost.
    table.columns().stream()
        .filter(column -> column.type() == ColumnType.LONG || column.type() == ColumnType.TIMESTAMP)
        .forEach(column -> builder.withDictionaryEncoding(column.name(), false));
    writer = builder.build();
  }

  @Override
  public void accept(T row) {

    try {
      writer.write(row);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() throws IOException {

    writer.close();
  }

  private static final class Builder<T extends Record>
      extends ParquetWriter.Builder<T, Builder<T>> {
    private final Table<T> table;

    Builder(Table<T> table, OutputFile file) {
      super(file);
      this.table = table;
    }

    @Override
    protected Builder<T> self() {
      return this;
    }

    @Override
    @SuppressWarnings("deprecation") // The only form that the Parquet of Spark 3.5 has.
    protected WriteSupport<T> getWriteSupport(Configuration configuration) {
      return new RowWriteSupport<>(table);
    }
  }
}
