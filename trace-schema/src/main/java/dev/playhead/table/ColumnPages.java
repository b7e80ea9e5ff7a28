package dev.playhead.table;

import dev.playhead.trace.Micros;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.objects.Object2IntLinkedOpenHashMap;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageWriter;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridEncoder;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;

/**
 * One column of a row group, in pages of Parquet's version 1, which every reader knows. Pages use a
 * dictionary until the first whose values repeat too little.
 */
final class ColumnPages {
  private static final int MOST_DICTIONARY_BYTES = 1 << 20;

  @SuppressWarnings("deprecation") // The name that version 1 has for it.
  private static final Encoding DICTIONARY = Encoding.PLAIN_DICTIONARY;

  /** Only a map's keys and values have them. */
  final IntArrayList repetitions = new IntArrayList();

  private final ColumnDescriptor column;
  private final PrimitiveTypeName type;
  private final PageWriter pages;
  private final boolean varies;
  private final ColumnValues values;

  /**
   * For each {@linkplain RowGroup first row}, or entry of a map, the place of its value. A null is
   * the complement of its definition level.
   */
  private final IntArrayList places = new IntArrayList();

  private int nulls;
  private final Object2IntLinkedOpenHashMap<Object> dictionary =
      new Object2IntLinkedOpenHashMap<>();
  private long dictionaryBytes;

  /** How many entries the pages so far refer to. */
  private int used;

  private boolean isPlain;

  /** Where it {@code varies}, a first row only tells whether its rows have values. */
  ColumnPages(ColumnDescriptor column, PageWriter pages, boolean varies) {
    this.column = column;
    this.pages = pages;
    this.varies = varies;
    type = column.getPrimitiveType().getPrimitiveTypeName();
    values = new ColumnValues(type);
    isPlain = varies || type == PrimitiveTypeName.BOOLEAN;
  }

  /** Of the finished pages. */
  long bytes() {
    return pages.getMemSize();
  }

  void add(long value) {
    places.add(varies ? 0 : values.place(value));
  }

  void add(String text) {
    places.add(values.place(text));
  }

  void addNull(int definitionLevel) {
    places.add(~definitionLevel);
    nulls++;
  }

  /** The value of a row that is like that first row. A double is given in millionths. */
  void vary(int first, long number) {
    if (nulls == 0 || places.getInt(first) >= 0) {
      values.add(
          type == PrimitiveTypeName.DOUBLE
              ? Double.doubleToRawLongBits(Micros.toSeconds(number))
              : number);
    }
  }

  void endPage(IntArrayList firstOfRow) throws IOException {
    boolean ofMap = !repetitions.isEmpty();
    int cells = ofMap ? places.size() : firstOfRow.size();
    boolean allNull = !ofMap && nulls == places.size();
    // The place of each cell's value, which most columns can do without.
    int[] picks =
        ofMap
            ? places.toIntArray()
            : allNull || (nulls == 0 && (varies || values.size() == 1))
                ? IntArrays.EMPTY_ARRAY
                : pick(places.elements(), firstOfRow);
    int highest = column.getMaxDefinitionLevel();
    int present = allNull ? 0 : cells;
    BytesInput definitions = run(allNull ? 0 : highest, cells, width(highest));
    if (nulls > 0 && !allNull) {
      int[] levels = new int[cells];
      present = 0;
      for (int cell = 0; cell < cells; cell++) {
        levels[cell] = picks[cell] < 0 ? ~picks[cell] : highest;
        if (picks[cell] >= 0) {
          picks[present++] = picks[cell];
        }
      }
      definitions = hybrid(levels, width(highest));
    }
    Statistics<?> statistics = Statistics.createStats(column.getPrimitiveType());
    statistics.incrementNumNulls(cells - present);
    values.addTo(statistics);
    BytesInput encoded = encode(picks, present);
    pages.writePage(
        BytesInput.concat(
            ofMap ? withSize(hybrid(repetitions.toIntArray(), 1)) : BytesInput.empty(),
            highest == 0 ? BytesInput.empty() : withSize(definitions),
            encoded),
        cells,
        firstOfRow.size(),
        statistics,
        Encoding.RLE,
        Encoding.RLE,
        isPlain ? Encoding.PLAIN : DICTIONARY);
    values.clear();
    places.clear();
    repetitions.clear();
    nulls = 0;
  }

  void endRowGroup() throws IOException {
    if (used > 0) {
      dictionary.keySet().stream().limit(used).forEachOrdered(values::addKey);
      pages.writeDictionaryPage(new DictionaryPage(values.plain(), used, DICTIONARY));
    }
  }

  /** The values at the first so many picks. Without picks, all are the first value. */
  private BytesInput encode(int[] picks, int present) throws IOException {
    int[] indexes = isPlain ? null : lookUp(present);
    isPlain = indexes == null;
    if (indexes == null) {
      return varies ? values.plain() : values.plain(Arrays.copyOf(picks, present));
    }
    int bits = width(used - 1);
    return BytesInput.concat(
        BytesInput.from(new byte[] {(byte) bits}),
        indexes.length == 1
            ? run(indexes[0], present, bits)
            : hybrid(pick(indexes, IntArrayList.wrap(picks, present)), bits));
  }

  /** The index of each of the page's values, or null if the dictionary does not pay. */
  private int @Nullable [] lookUp(int present) {
    if (type != PrimitiveTypeName.BINARY && values.size() > present / 4) {
      return null;
    }
    int[] indexes = new int[values.size()];
    Arrays.setAll(indexes, place -> index(values.key(place)));
    if (dictionary.isEmpty()
        || dictionaryBytes > MOST_DICTIONARY_BYTES
        || dictionary.size() - used > 0.75 * present) {
      return null;
    }
    used = dictionary.size();
    return indexes;
  }

  private int index(Object key) {
    int index = dictionary.getOrDefault(key, dictionary.size());
    if (index == dictionary.size()) {
      dictionary.put(key, index);
      dictionaryBytes += Long.BYTES + (key instanceof Binary text ? text.length() : 0);
    }
    return index;
  }

  private static int[] pick(int[] from, IntArrayList places) {
    int[] picked = new int[places.size()];
    int[] indexes = places.elements();
    for (int i = 0; i < picked.length; i++) {
      picked[i] = from[indexes[i]];
    }
    return picked;
  }

  private static int width(int highest) {
    return Math.max(1, BytesUtils.getWidthFromMaxInt(highest));
  }

  /** Parquet's mixture of runs and packed bits. */
  private static BytesInput hybrid(int[] numbers, int bits) throws IOException {
    RunLengthBitPackingHybridEncoder encoder =
        new RunLengthBitPackingHybridEncoder(bits, 1024, 1 << 20, new HeapByteBufferAllocator());
    for (int number : numbers) {
      encoder.writeInt(number);
    }
    return encoder.toBytes();
  }

  /** The same for one number, so many times. */
  private static BytesInput run(int number, int times, int bits) throws IOException {
    ByteArrayOutputStream run = new ByteArrayOutputStream();
    BytesUtils.writeUnsignedVarInt(times << 1, run);
    BytesUtils.writeIntLittleEndianPaddedOnBitWidth(run, number, bits);
    return BytesInput.from(run.toByteArray());
  }

  private static BytesInput withSize(BytesInput levels) {
    return BytesInput.concat(BytesInput.fromInt((int) levels.size()), levels);
  }
}
