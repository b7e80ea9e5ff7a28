package dev.playhead.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.jspecify.annotations.Nullable;

/** Hands a table's rows to Parquet's writer. */
final class RowWriteSupport<T extends Record> extends WriteSupport<T> {
  private final Table<T> table;
  private final String[] names;
  private final ColumnType[] types;

  // Sorted rows repeat their texts, and Parquet keeps the hash code of none.
  private final @Nullable Object[] lastTexts;
  private final Binary[] lastBytes;
  private @Nullable RecordConsumer consumer;

  RowWriteSupport(Table<T> table) {
    this.table = table;
    names = table.columns().stream().map(TableColumn::name).toArray(String[]::new);
    types = table.columns().stream().map(TableColumn::type).toArray(ColumnType[]::new);
    lastTexts = new Object[names.length];
    lastBytes = new Binary[names.length];
  }

  @Override
  @SuppressWarnings("deprecation") // The only form that the Parquet of Spark 3.5 has.
  public WriteContext init(Configuration configuration) {
    return new WriteContext(
        ParquetSchemas.of(table),
        Map.of("playhead.format", Integer.toString(Tables.FORMAT_VERSION)));
  }

  @Override
  public void prepareForWrite(RecordConsumer records) {
    consumer = records;
  }

  @Override
  public void write(T row) {
    RecordConsumer out = requireNonNull(consumer);
    @Nullable Object[] cells = table.cells(row);
    out.startMessage();
    for (int i = 0; i < cells.length; i++) {
      Object cell = cells[i];
      if (cell != null) {
        out.startField(names[i], i);
        switch (types[i]) {
          case TEXT -> out.addBinary(text(i, (String) cell));
          case INT -> out.addInteger((Integer) cell);
          case LONG, TIMESTAMP -> out.addLong((Long) cell);
          case DOUBLE -> out.addDouble((Double) cell);
          case BOOLEAN -> out.addBoolean((Boolean) cell);
          case MAP -> writeMap(new TreeMap<>((Map<?, ?>) cell), out);
        }
        out.endField(names[i], i);
      }
    }
    out.endMessage();
  }

  private Binary text(int column, String text) {
    if (!text.equals(lastTexts[column])) {
      lastTexts[column] = text;
      lastBytes[column] = Binary.fromConstantByteArray(text.getBytes(UTF_8));
    }
    return lastBytes[column];
  }

  private static void writeMap(Map<?, ?> map, RecordConsumer out) {
    out.startGroup();
    if (!map.isEmpty()) {
      out.startField("key_value", 0);
      map.forEach(
          (key, value) -> {
            out.startGroup();
            out.startField("key", 0);
            out.addBinary(Binary.fromString((String) key));
            out.endField("key", 0);
            out.startField("value", 1);
            out.addDouble((Double) value);
            out.endField("value", 1);
            out.endGroup();
          });
      out.endField("key_value", 0);
    }
    out.endGroup();
  }
}
