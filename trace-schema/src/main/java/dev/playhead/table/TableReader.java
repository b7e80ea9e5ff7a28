package dev.playhead.table;

import dev.playhead.trace.Cancellation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.MessageColumnIO;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.io.api.RecordMaterializer;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/** Streams the rows of a Parquet file. A column that the file lacks reads as null. */
public final class TableReader {
  private TableReader() {}

  public static <T extends Record> void read(
      Table<T> table, HadoopFile file, Consumer<T> consumer) {
    read(table, file, Set.of(), null, consumer);
  }

  /** The {@code unused} columns need not be read, so their values in the rows mean nothing. */
  public static <T extends Record> void read(
      Table<T> table,
      HadoopFile file,
      Set<String> unused,
      @Nullable RowScreen screen,
      Consumer<T> consumer) {
    try (ParquetFileReader reader = open(file.input())) {
      if (ColumnCells.canRead(table, reader)) {
        ColumnCells.read(table, reader, column -> !unused.contains(column), screen, consumer);
      } else {
        scan(reader, schema -> new RowMaterializer<>(table, schema), consumer);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Streams any Parquet file through a materializer made for its schema. */
  public static <T> void scan(
      InputFile file,
      Function<MessageType, RecordMaterializer<T>> materializers,
      Consumer<T> consumer)
      throws IOException {
    try (ParquetFileReader reader = open(file)) {
      scan(reader, materializers, consumer);
    }
  }

  private static <T> void scan(
      ParquetFileReader reader,
      Function<MessageType, RecordMaterializer<T>> materializers,
      Consumer<T> consumer)
      throws IOException {
    MessageType schema = reader.getFileMetaData().getSchema();
    MessageColumnIO columns = new ColumnIOFactory().getColumnIO(schema);
    for (PageReadStore group = reader.readNextRowGroup();
        group != null;
        group = reader.readNextRowGroup()) {
      RecordReader<T> rows = columns.getRecordReader(group, materializers.apply(schema));
      for (long row = 0; row < group.getRowCount(); row++) {
        Cancellation.check();
        consumer.accept(rows.read());
      }
    }
  }

  public static long rows(HadoopFile file) throws IOException {
    try (ParquetFileReader reader = open(file.input())) {
      return reader.getRecordCount();
    }
  }

  public static ParquetFileReader open(InputFile file) throws IOException {
    Configuration settings = new Configuration(false);
    // As a text, since the Parquet of Spark 3.5 has no method for it.
    settings.set("parquet.hadoop.vectored.io.enabled", "false");
    return ParquetFileReader.open(file, HadoopReadOptions.builder(settings).build());
  }
}
