package dev.playhead.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import it.unimi.dsi.fastutil.bytes.ByteArrays;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;

/** The cells of one column that are not null, and their plain encoding. Each is held as a long. */
final class ColumnValues {
  final EqualRuns runs = new EqualRuns();

  private final PrimitiveTypeName type;

  /** The distinct texts. A text's long is its place here. */
  private final List<Binary> texts = new ArrayList<>();

  private final Object2IntOpenHashMap<String> places = new Object2IntOpenHashMap<>();

  private byte[] page = ByteArrays.EMPTY_ARRAY;

  ColumnValues(PrimitiveTypeName type) {
    this.type = type;
  }

  void add(String text, int length) {
    runs.add(place(text), length);
  }

  /** The bytes of the text that has this long, or else the long itself. */
  Object key(long value) {
    return type == PrimitiveTypeName.BINARY ? texts.get((int) value) : Long.valueOf(value);
  }

  void addKey(Object key) {
    if (key instanceof Binary text) {
      texts.add(text);
      runs.add(texts.size() - 1);
    } else {
      runs.add((Long) key);
    }
  }

  void clear() {
    runs.clear();
    texts.clear();
    places.clear();
  }

  void addTo(Statistics<?> statistics) {
    texts.forEach(statistics::updateStats);
    if (!texts.isEmpty() || runs.size() == 0) {
      return;
    }
    if (type == PrimitiveTypeName.DOUBLE) {
      for (int run = 0; run < runs.size(); run++) {
        statistics.updateStats(Double.longBitsToDouble(runs.value(run)));
      }
      return;
    }
    for (long value : runs.bounds()) {
      switch (type) {
        case BOOLEAN -> statistics.updateStats(value != 0);
        case INT32 -> statistics.updateStats((int) value);
        default -> statistics.updateStats(value);
      }
    }
  }

  /** It is good until the next page. */
  BytesInput plain() {
    return switch (type) {
      case BOOLEAN -> BytesInput.from(bits());
      case INT32 -> numbers(Integer.BYTES);
      case INT64, DOUBLE -> numbers(Long.BYTES);
      default -> BytesInput.from(texts());
    };
  }

  private int place(String text) {
    int place = places.getOrDefault(text, texts.size());
    if (place == texts.size()) {
      places.put(text, place);
      texts.add(Binary.fromConstantByteArray(text.getBytes(UTF_8)));
    }
    return place;
  }

  private byte[] bits() {
    BitSet bits = new BitSet();
    int at = 0;
    for (int run = 0; run < runs.size(); at += runs.length(run++)) {
      bits.set(at, at + runs.length(run), runs.value(run) != 0);
    }
    return Arrays.copyOf(bits.toByteArray(), (at + 7) / 8);
  }

  /** Each is written as eight bytes, the lowest first, and the next overwrites what is too much. */
  private BytesInput numbers(int width) {
    page = ByteArrays.grow(page, width * runs.count() + Long.BYTES);
    byte[] out = page;
    int at = 0;
    for (int run = 0; run < runs.size(); run++) {
      for (int left = runs.length(run); left > 0; left--, at += width) {
        CellWriter.LONGS.set(out, at, runs.value(run));
      }
    }
    return BytesInput.from(out, 0, at);
  }

  private byte[] texts() {
    long bytes = 0;
    for (int run = 0; run < runs.size(); run++) {
      bytes += (long) runs.length(run) * (Integer.BYTES + text(run).length());
    }
    ByteBuffer out = ByteBuffer.allocate(Math.toIntExact(bytes)).order(ByteOrder.LITTLE_ENDIAN);
    for (int run = 0; run < runs.size(); run++) {
      for (int left = runs.length(run); left > 0; left--) {
        out.putInt(text(run).length()).put(text(run).getBytesUnsafe());
      }
    }
    return out.array();
  }

  private Binary text(int run) {
    return texts.get((int) runs.value(run));
  }
}
