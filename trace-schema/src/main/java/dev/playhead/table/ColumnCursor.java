package dev.playhead.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrays;
import it.unimi.dsi.fastutil.objects.ObjectArrays;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Set;
import org.apache.commons.io.function.Uncheck;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.column.values.bitpacking.BytePacker;
import org.apache.parquet.column.values.bitpacking.Packer;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;

/**
 * Walks one column of a row group, which it decodes a page at a time. It knows the flat columns and
 * the encodings that Playhead writes, and takes a quarter of the time of Parquet's own readers.
 */
final class ColumnCursor {
  @SuppressWarnings("deprecation") // The names that version 1 has.
  private static final Set<Encoding> KNOWN =
      Set.of(Encoding.PLAIN, Encoding.RLE, Encoding.BIT_PACKED, Encoding.PLAIN_DICTIONARY);

  private final @Nullable PageReader pages;
  private final PrimitiveTypeName type;
  private final Values dictionary = new Values();
  private final Values values = new Values();

  /** For each row of the page, 1 if it has a value. */
  private int[] levels = IntArrays.EMPTY_ARRAY;

  private int[] indexes = IntArrays.EMPTY_ARRAY;
  private int rows;
  private int row;
  private int value;

  /** Texts, or else numbers: a double is its bits, and a truth value is 0 or 1. */
  private static final class Values {
    long[] numbers = LongArrays.EMPTY_ARRAY;
    String[] texts = {};

    void fit(int count) {
      numbers = LongArrays.ensureCapacity(numbers, count, 0);
      texts = ObjectArrays.ensureCapacity(texts, count, 0);
    }
  }

  /** Without pages, every row is null. */
  ColumnCursor(@Nullable PageReader pages, PrimitiveTypeName type) throws IOException {
    this.pages = pages;
    this.type = type;
    DictionaryPage known = pages == null ? null : pages.readDictionaryPage();
    if (known != null) {
      readPlain(bytes(known.getBytes()), known.getDictionarySize(), dictionary);
    }
  }

  static boolean canRead(ColumnChunkMetaData chunk) {
    return chunk.getPrimitiveType().isRepetition(org.apache.parquet.schema.Type.Repetition.OPTIONAL)
        && chunk.getPath().size() == 1
        && KNOWN.containsAll(chunk.getEncodings())
        && chunk.getEncodingStats() != null
        && !chunk.getEncodingStats().usesV2Pages();
  }

  /** Moves to the next row, and tells whether it has a value, which then has to be taken. */
  boolean next() {
    if (pages == null) {
      return false;
    }
    while (row == rows) {
      Uncheck.run(this::readPage);
    }
    return levels[row++] != 0;
  }

  /** The next row's number, or {@link RowScreen#NULL}, without moving. */
  long peekNumber() {
    if (pages == null) {
      return RowScreen.NULL;
    }
    boolean present = next();
    row--;
    return present ? values.numbers[value] : RowScreen.NULL;
  }

  void skip(int count) {
    while (pages != null && count > 0) {
      if (row == rows) {
        Uncheck.run(this::readPage);
      }
      int end = Math.min(rows, row + count);
      count -= end - row;
      for (; row < end; row++) {
        value += levels[row];
      }
    }
  }

  long takeNumber() {
    return values.numbers[value++];
  }

  String takeText() {
    return values.texts[value++];
  }

  private void readPage() throws IOException {
    DataPageV1 page = (DataPageV1) requireNonNull(pages).readPage();
    ByteBuffer in = bytes(page.getBytes());
    rows = page.getValueCount();
    row = 0;
    value = 0;
    int valuesStart = in.getInt() + Integer.BYTES;
    levels = readRuns(in, 1, rows, levels);
    int present = 0;
    for (int i = 0; i < rows; i++) {
      present += levels[i];
    }
    in.position(valuesStart);
    if (!page.getValueEncoding().usesDictionary()) {
      readPlain(in, present, values);
    } else if (present > 0) {
      indexes = readRuns(in, in.get(), present, indexes);
      lookUp(present);
    }
  }

  private void lookUp(int count) {
    values.fit(count);
    for (int i = 0; i < count; i++) {
      if (type == PrimitiveTypeName.BINARY) {
        values.texts[i] = dictionary.texts[indexes[i]];
      } else {
        values.numbers[i] = dictionary.numbers[indexes[i]];
      }
    }
  }

  private void readPlain(ByteBuffer in, int count, Values into) {
    into.fit(count);
    switch (type) {
      case INT64, DOUBLE -> in.asLongBuffer().get(into.numbers, 0, count);
      case INT32 -> {
        indexes = IntArrays.ensureCapacity(indexes, count, 0);
        in.asIntBuffer().get(indexes, 0, count);
        for (int i = 0; i < count; i++) {
          into.numbers[i] = indexes[i];
        }
      }
      case BOOLEAN -> {
        for (int i = 0; i < count; i++) {
          into.numbers[i] = in.get(in.position() + i / Byte.SIZE) >> (i % Byte.SIZE) & 1;
        }
      }
      default -> {
        for (int i = 0; i < count; i++) {
          byte[] text = new byte[in.getInt()];
          in.get(text);
          into.texts[i] = new String(text, UTF_8);
        }
      }
    }
  }

  /** Parquet's mixture of runs and packed bits. Returns the array, or a larger one. */
  private static int[] readRuns(ByteBuffer in, int bits, int count, int[] reused) {
    int[] numbers = IntArrays.ensureCapacity(reused, count + Byte.SIZE, 0);
    BytePacker packer = Packer.LITTLE_ENDIAN.newBytePacker(bits);
    for (int done = 0; done < count; ) {
      int header = 0;
      for (int shift = 0, next = -1; next < 0; shift += 7) {
        next = in.get();
        header |= (next & 0x7f) << shift;
      }
      if (header % 2 == 0) {
        int number = 0;
        for (int shift = 0; shift < bits; shift += Byte.SIZE) {
          number |= Byte.toUnsignedInt(in.get()) << shift;
        }
        int end = Math.min(count, done + (header >>> 1));
        Arrays.fill(numbers, done, end, number);
        done = end;
      } else {
        for (int groups = header >>> 1; groups > 0 && done < count; groups--, done += Byte.SIZE) {
          packer.unpack8Values(in, in.position(), numbers, done);
          in.position(in.position() + bits);
        }
      }
    }
    return numbers;
  }

  @SuppressWarnings("deprecation") // Its successor is not in Spark 3.5's Parquet.
  private static ByteBuffer bytes(BytesInput page) throws IOException {
    return page.toByteBuffer().slice().order(ByteOrder.LITTLE_ENDIAN);
  }
}
