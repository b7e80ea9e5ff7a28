package dev.playhead.ingest;

import dev.playhead.trace.Units;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * A Dataset's columns as a log's: the fields of a struct have dotted names, and values are texts.
 */
record DatasetColumns(List<String> names, List<Column> columns) {
  static DatasetColumns of(StructType schema) {
    DatasetColumns all = new DatasetColumns(new ArrayList<>(), new ArrayList<>());
    for (StructField field : schema.fields()) {
      all.add(
          field.name(),
          functions.col("`" + field.name().replace("`", "``") + "`"),
          field.dataType());
    }
    return all;
  }

  DatasetColumns only(List<Integer> places) {
    return new DatasetColumns(
        places.stream().map(names::get).toList(), places.stream().map(columns::get).toList());
  }

  static List<@Nullable String> cells(Row row) {
    List<@Nullable String> cells = new ArrayList<>(row.length());
    for (int i = 0; i < row.length(); i++) {
      cells.add(row.isNullAt(i) ? null : text(row.get(i)));
    }
    return cells;
  }

  /** Arrays and maps hold no single value, and are left out. */
  private void add(String name, Column column, DataType type) {
    if (type instanceof StructType struct) {
      for (StructField field : struct.fields()) {
        add(name + "." + field.name(), column.getField(field.name()), field.dataType());
      }
    } else if (!(type instanceof ArrayType || type instanceof MapType)) {
      names.add(name);
      columns.add(column);
    }
  }

  private static @Nullable String text(Object value) {
    if (value instanceof Double || value instanceof Float) {
      double number = Double.parseDouble(value.toString());
      return Double.isNaN(number)
          ? null
          : Double.isInfinite(number) ? value.toString() : Units.plain(number);
    }
    if (value instanceof java.sql.Timestamp time) {
      return time.toInstant().toString();
    }
    if (value instanceof LocalDateTime time) {
      return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time);
    }
    if (value instanceof BigDecimal number) {
      return number.toPlainString();
    }
    return value instanceof byte[] bytes ? HexFormat.of().formatHex(bytes) : value.toString();
  }
}
