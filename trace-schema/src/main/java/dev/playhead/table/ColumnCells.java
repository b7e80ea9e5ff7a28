package dev.playhead.table;

import dev.playhead.trace.Cancellation;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;
import java.util.function.Predicate;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;

/**
 * A row group's cells, row after row, for {@link RowReaders}. A column that is not read gives null,
 * NaN, zero or false.
 */
final class ColumnCells {
  private static final RowReaders<ColumnCells> READERS = new RowReaders<>(ColumnCells.class);

  private final Table<?> table;
  private final ColumnCursor[] cursors;
  private final boolean[] wanted;
  private int column;

  private ColumnCells(
      Table<?> table, MessageType schema, PageReadStore group, Predicate<String> isWanted)
      throws IOException {
    this.table = table;
    cursors = new ColumnCursor[table.columns().size()];
    wanted = new boolean[cursors.length];
    for (int i = 0; i < cursors.length; i++) {
      String name = table.columns().get(i).name();
      wanted[i] = isWanted.test(name);
      ColumnDescriptor stored =
          schema.containsField(name) ? schema.getColumnDescription(new String[] {name}) : null;
      cursors[i] =
          stored == null
              ? new ColumnCursor(null, PrimitiveTypeName.BOOLEAN)
              : new ColumnCursor(
                  group.getPageReader(stored), stored.getPrimitiveType().getPrimitiveTypeName());
    }
  }

  /**
   * Whether the file is laid out as Playhead writes it, with the types that the table has. Other
   * columns are not read.
   */
  static boolean canRead(Table<?> table, ParquetFileReader file) {
    MessageType expected = ParquetSchemas.of(table);
    return table.columns().stream().noneMatch(column -> column.type() == ColumnType.MAP)
        && file.getRowGroups().stream()
            .flatMap(group -> group.getColumns().stream())
            .filter(chunk -> expected.containsField(chunk.getPath().toArray()[0]))
            .allMatch(
                chunk ->
                    ColumnCursor.canRead(chunk)
                        && expected
                            .getType(chunk.getPath().toDotString())
                            .equals(chunk.getPrimitiveType()));
  }

  static <T extends Record> void read(
      Table<T> table,
      ParquetFileReader file,
      Predicate<String> isWanted,
      @Nullable RowScreen screen,
      Consumer<T> consumer)
      throws IOException {
    List<String> names = table.columns().stream().map(TableColumn::name).toList();
    MessageType schema =
        new MessageType(
            table.name(),
            file.getFileMetaData().getSchema().getFields().stream()
                .filter(field -> names.contains(field.getName()) && isWanted.test(field.getName()))
                .toList());
    file.setRequestedSchema(schema);
    RowReaders.Reader<ColumnCells> reader = READERS.get(table.type());
    for (PageReadStore group = file.readNextRowGroup();
        group != null;
        group = file.readNextRowGroup()) {
      ColumnCells cells = new ColumnCells(table, schema, group, isWanted);
      LongUnaryOperator passOver = screen == null ? rows -> rows : cells.screening(screen);
      for (long left = passOver.applyAsLong(group.getRowCount());
          left > 0;
          left = passOver.applyAsLong(left - 1)) {
        Cancellation.check();
        cells.column = 0;
        consumer.accept(table.type().cast(reader.read(cells)));
      }
    }
  }

  /**
   * What moves on to the next row that may pass. It takes the rows that are left, and gives them.
   */
  private LongUnaryOperator screening(RowScreen screen) {
    List<String> names = table.columns().stream().map(TableColumn::name).toList();
    ColumnCursor[] tested =
        screen.columns().stream()
            .map(name -> cursors[names.indexOf(name)])
            .toArray(ColumnCursor[]::new);
    ColumnCursor[] others =
        Arrays.stream(cursors)
            .filter(cursor -> !Arrays.asList(tested).contains(cursor))
            .toArray(ColumnCursor[]::new);
    long[] numbers = new long[tested.length];
    return left -> {
      int skipped = 0;
      for (; skipped < left; skipped++) {
        for (int i = 0; i < tested.length; i++) {
          numbers[i] = tested[i].peekNumber();
        }
        if (screen.mayPass(numbers)) {
          break;
        }
        for (ColumnCursor cursor : tested) {
          cursor.skip(1);
        }
      }
      for (ColumnCursor cursor : others) {
        cursor.skip(skipped);
      }
      return left - skipped;
    };
  }

  long longValue() {
    ColumnCursor cursor = cursors[column++];
    return cursor.next() ? cursor.takeNumber() : absent();
  }

  int intValue() {
    return (int) longValue();
  }

  boolean booleanValue() {
    return longValue() != 0;
  }

  int ordinalValue() {
    String label = nullableString();
    return label == null ? absent() : table.columns().get(column - 1).ordinal(label);
  }

  double doubleValue() {
    ColumnCursor cursor = cursors[column++];
    return cursor.next() ? Double.longBitsToDouble(cursor.takeNumber()) : Double.NaN;
  }

  @Nullable Long nullableLong() {
    ColumnCursor cursor = cursors[column++];
    return cursor.next() ? Long.valueOf(cursor.takeNumber()) : null;
  }

  @Nullable Integer nullableInteger() {
    ColumnCursor cursor = cursors[column++];
    return cursor.next() ? Integer.valueOf((int) cursor.takeNumber()) : null;
  }

  @Nullable Boolean nullableBoolean() {
    ColumnCursor cursor = cursors[column++];
    return cursor.next() ? Boolean.valueOf(cursor.takeNumber() != 0) : null;
  }

  @Nullable String nullableString() {
    ColumnCursor cursor = cursors[column++];
    return cursor.next() ? cursor.takeText() : null;
  }

  /** For the cell just passed, which cannot be null. */
  private int absent() {
    if (wanted[column - 1]) {
      throw new IllegalStateException(
          "A row of the table "
              + table.name()
              + " lacks a value for "
              + table.columns().get(column - 1).name());
    }
    return 0;
  }
}
