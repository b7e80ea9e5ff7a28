package dev.playhead.table;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.objects.Object2IntLinkedOpenHashMap;
import java.io.IOException;
import java.util.function.LongToIntFunction;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageWriter;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;

/**
 * One column of a row group, in pages of Parquet's version 1, which every reader knows. Pages use a
 * dictionary until the first whose values repeat too little.
 */
final class ColumnPages {
  private static final int MOST_DICTIONARY_BYTES = 1 << 20;

  @SuppressWarnings("deprecation") // The name that version 1 has for it.
  private static final Encoding DICTIONARY = Encoding.PLAIN_DICTIONARY;

  final ColumnValues values;
  final EqualRuns definitions = new EqualRuns();

  /** Only a map's keys and values have them. */
  final EqualRuns repetitions = new EqualRuns();

  private final ColumnDescriptor column;
  private final PrimitiveTypeName type;
  private final PageWriter pages;
  private final Object2IntLinkedOpenHashMap<Object> dictionary =
      new Object2IntLinkedOpenHashMap<>();
  private final EqualRuns indexes = new EqualRuns();
  private long dictionaryBytes;

  /** How many entries the pages so far refer to. */
  private int used;

  private boolean isPlain;

  ColumnPages(ColumnDescriptor column, PageWriter pages) {
    this.column = column;
    this.pages = pages;
    type = column.getPrimitiveType().getPrimitiveTypeName();
    values = new ColumnValues(type);
    isPlain = type == PrimitiveTypeName.BOOLEAN;
  }

  /** Of the finished pages. */
  long bytes() {
    return pages.getMemSize();
  }

  void endPage(int rows) throws IOException {
    int cells = definitions.count();
    int present = values.runs.count();
    Statistics<?> statistics = Statistics.createStats(column.getPrimitiveType());
    statistics.incrementNumNulls(cells - present);
    values.addTo(statistics);
    isPlain = isPlain || !lookUp(present);
    int bits = Math.max(1, BytesUtils.getWidthFromMaxInt(used - 1));
    pages.writePage(
        BytesInput.concat(
            levels(repetitions, column.getMaxRepetitionLevel()),
            levels(definitions, column.getMaxDefinitionLevel()),
            isPlain
                ? values.plain()
                : BytesInput.concat(
                    BytesInput.from(new byte[] {(byte) bits}), indexes.encode(bits))),
        cells,
        rows,
        statistics,
        Encoding.RLE,
        Encoding.RLE,
        isPlain ? Encoding.PLAIN : DICTIONARY);
    values.clear();
    definitions.clear();
    repetitions.clear();
  }

  void endRowGroup() throws IOException {
    if (used > 0) {
      dictionary.keySet().stream().limit(used).forEachOrdered(values::addKey);
      pages.writeDictionaryPage(new DictionaryPage(values.plain(), used, DICTIONARY));
    }
  }

  /** Finds the page's indexes, and returns whether they pay. */
  private boolean lookUp(int present) {
    EqualRuns runs = values.runs;
    if (type != PrimitiveTypeName.BINARY && runs.size() > present / 4) {
      return false;
    }
    indexes.clear();
    Long2IntOpenHashMap found = new Long2IntOpenHashMap();
    LongToIntFunction index = value -> index(values.key(value));
    for (int run = 0; run < runs.size(); run++) {
      indexes.add(found.computeIfAbsent(runs.value(run), index), runs.length(run));
    }
    if (dictionary.isEmpty()
        || dictionaryBytes > MOST_DICTIONARY_BYTES
        || dictionary.size() - used > 0.75 * present) {
      return false;
    }
    used = dictionary.size();
    return true;
  }

  private int index(Object key) {
    int index = dictionary.getOrDefault(key, dictionary.size());
    if (index == dictionary.size()) {
      dictionary.put(key, index);
      dictionaryBytes += Long.BYTES + (key instanceof Binary text ? text.length() : 0);
    }
    return index;
  }

  private static BytesInput levels(EqualRuns levels, int highest) {
    if (highest == 0) {
      return BytesInput.empty();
    }
    BytesInput encoded = levels.encode(BytesUtils.getWidthFromMaxInt(highest));
    return BytesInput.concat(BytesInput.fromInt((int) encoded.size()), encoded);
  }
}
