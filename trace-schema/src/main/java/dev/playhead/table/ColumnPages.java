package dev.playhead.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageWriter;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.column.values.ValuesWriter;
import org.apache.parquet.column.values.delta.DeltaBinaryPackingValuesWriterForLong;
import org.apache.parquet.column.values.plain.BooleanPlainValuesWriter;
import org.apache.parquet.column.values.plain.PlainValuesWriter;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;

/** One column of a row group. It collects a page's cells, and encodes them together. */
final class ColumnPages {
  private static final int FIRST_BUFFER = 4096;
  private static final int LARGEST_BUFFER = 1 << 20;

  private final ColumnDescriptor column;
  private final PrimitiveTypeName type;
  private final PageWriter pages;
  private final boolean withStatistics;
  private final List<Object> values = new ArrayList<>();
  private final Levels definitions = new Levels();
  private final Levels repetitions = new Levels();
  private final PageDictionary dictionary = new PageDictionary();

  ColumnPages(ColumnDescriptor column, PageWriter pages, boolean withStatistics) {
    this.column = column;
    this.pages = pages;
    this.withStatistics = withStatistics;
    type = column.getPrimitiveType().getPrimitiveTypeName();
  }

  /** A cell of a plain column. */
  void add(@Nullable Object cell) {
    definitions.add(cell == null ? 0 : 1);
    if (cell != null) {
      values.add(cell);
    }
  }

  /** The keys or the values of a map, which is null for none. */
  void addAll(@Nullable Collection<?> cells) {
    if (cells == null || cells.isEmpty()) {
      repetitions.add(0);
      definitions.add(cells == null ? 0 : 1);
      return;
    }
    int repetition = 0;
    for (Object cell : cells) {
      repetitions.add(repetition);
      definitions.add(column.getMaxDefinitionLevel());
      values.add(cell);
      repetition = 1;
    }
  }

  /** The bytes of the finished pages. */
  long bytes() {
    return pages.getMemSize();
  }

  void endPage(int rows) throws IOException {
    int count = definitions.count();
    // Times and counts rarely repeat, so deltas are both smaller and quicker than a dictionary.
    BytesInput data =
        type == PrimitiveTypeName.INT64 || type == PrimitiveTypeName.BOOLEAN
            ? null
            : dictionary.encode(values);
    Encoding encoding = Encoding.RLE_DICTIONARY;
    if (data == null) {
      ValuesWriter writer = write(values);
      data = writer.getBytes();
      encoding = writer.getEncoding();
    }
    pages.writePageV2(
        rows,
        count - values.size(),
        count,
        repetitions.drain(BytesUtils.getWidthFromMaxInt(column.getMaxRepetitionLevel())),
        definitions.drain(BytesUtils.getWidthFromMaxInt(column.getMaxDefinitionLevel())),
        encoding,
        data,
        statistics(count - values.size()));
    values.clear();
  }

  void endRowGroup() throws IOException {
    List<Object> entries = dictionary.entries();
    if (!entries.isEmpty()) {
      pages.writeDictionaryPage(
          new DictionaryPage(write(entries).getBytes(), entries.size(), Encoding.PLAIN));
    }
  }

  private ValuesWriter write(List<Object> cells) {
    HeapByteBufferAllocator heap = HeapByteBufferAllocator.getInstance();
    if (type == PrimitiveTypeName.INT64 && !cells.isEmpty()) {
      DeltaBinaryPackingValuesWriterForLong deltas =
          new DeltaBinaryPackingValuesWriterForLong(FIRST_BUFFER, LARGEST_BUFFER, heap);
      cells.forEach(cell -> deltas.writeLong((Long) cell));
      return deltas;
    }
    ValuesWriter plain =
        type == PrimitiveTypeName.BOOLEAN
            ? new BooleanPlainValuesWriter()
            : new PlainValuesWriter(FIRST_BUFFER, LARGEST_BUFFER, heap);
    for (Object cell : cells) {
      switch (type) {
        case BOOLEAN -> plain.writeBoolean((Boolean) cell);
        case INT32 -> plain.writeInteger((Integer) cell);
        case DOUBLE -> plain.writeDouble((Double) cell);
        default -> plain.writeBytes(binary(cell));
      }
    }
    return plain;
  }

  private Statistics<?> statistics(int nulls) {
    if (!withStatistics) {
      return Statistics.noopStats(column.getPrimitiveType());
    }
    Statistics<?> statistics = Statistics.createStats(column.getPrimitiveType());
    statistics.incrementNumNulls(nulls);
    Object last = null;
    for (Object cell : values) {
      if (cell instanceof Long time) {
        statistics.updateStats(time.longValue());
      } else if (!cell.equals(last)) {
        statistics.updateStats(binary(cell));
        last = cell;
      }
    }
    return statistics;
  }

  private static Binary binary(Object text) {
    return Binary.fromConstantByteArray(((String) text).getBytes(UTF_8));
  }
}
