package dev.playhead.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import it.unimi.dsi.fastutil.bytes.ByteArrays;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;

/** The values of one column's page, and their plain encoding. Each has a place. */
final class ColumnValues {
  private final PrimitiveTypeName type;
  private final List<Binary> texts = new ArrayList<>();
  private final Object2IntOpenHashMap<String> placesOfTexts = new Object2IntOpenHashMap<>();

  /** A double is its bits. */
  private final LongArrayList numbers = new LongArrayList();

  private byte[] page = ByteArrays.EMPTY_ARRAY;

  ColumnValues(PrimitiveTypeName type) {
    this.type = type;
  }

  int size() {
    return texts.size() + numbers.size();
  }

  void add(long number) {
    numbers.add(number);
  }

  /** Adds the number, unless it is the last one again. */
  int place(long number) {
    if (numbers.isEmpty() || numbers.topLong() != number) {
      numbers.add(number);
    }
    return numbers.size() - 1;
  }

  /** Adds the text, unless it is there. */
  int place(String text) {
    int place = placesOfTexts.getOrDefault(text, texts.size());
    if (place == texts.size()) {
      placesOfTexts.put(text, place);
      texts.add(Binary.fromConstantByteArray(text.getBytes(UTF_8)));
    }
    return place;
  }

  /** A text's bytes, or a long. */
  Object key(int place) {
    return type == PrimitiveTypeName.BINARY
        ? texts.get(place)
        : Long.valueOf(numbers.getLong(place));
  }

  void addKey(Object key) {
    if (key instanceof Binary text) {
      texts.add(text);
    } else {
      add((Long) key);
    }
  }

  void clear() {
    numbers.clear();
    texts.clear();
    placesOfTexts.clear();
  }

  void addTo(Statistics<?> statistics) {
    texts.forEach(statistics::updateStats);
    if (type == PrimitiveTypeName.DOUBLE) {
      numbers.forEach(bits -> statistics.updateStats(Double.longBitsToDouble(bits)));
    } else if (!numbers.isEmpty()) {
      for (long value : bounds(numbers.elements(), numbers.size())) {
        switch (type) {
          case BOOLEAN -> statistics.updateStats(value != 0);
          case INT32 -> statistics.updateStats((int) value);
          default -> statistics.updateStats(value);
        }
      }
    }
  }

  /** All, in their order. It is good until the next page. */
  BytesInput plain() {
    if (type != PrimitiveTypeName.INT64 && type != PrimitiveTypeName.DOUBLE) {
      return plain(IntStream.range(0, size()).toArray());
    }
    room(Long.BYTES * size()).asLongBuffer().put(numbers.elements(), 0, size());
    return BytesInput.from(page, 0, Long.BYTES * size());
  }

  /** Those at the places. */
  BytesInput plain(int[] places) {
    long[] stored = numbers.elements();
    if (type == PrimitiveTypeName.BOOLEAN) {
      byte[] bits = new byte[(places.length + 7) / 8];
      for (int i = 0; i < places.length; i++) {
        bits[i >> 3] |= (byte) (stored[places[i]] << (i & 7));
      }
      return BytesInput.from(bits);
    }
    long bytes = (long) Long.BYTES * places.length;
    for (int i = 0; i < places.length && !texts.isEmpty(); i++) {
      bytes += texts.get(places[i]).length();
    }
    ByteBuffer out = room(Math.toIntExact(bytes));
    for (int place : places) {
      if (type == PrimitiveTypeName.BINARY) {
        out.putInt(texts.get(place).length()).put(texts.get(place).getBytesUnsafe());
      } else if (type == PrimitiveTypeName.INT32) {
        out.putInt((int) stored[place]);
      } else {
        out.putLong(stored[place]);
      }
    }
    return BytesInput.from(page, 0, out.position());
  }

  private ByteBuffer room(int bytes) {
    page = ByteArrays.grow(page, bytes, 0);
    return ByteBuffer.wrap(page).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static long[] bounds(long[] numbers, int size) {
    long lowest = Long.MAX_VALUE;
    long highest = Long.MIN_VALUE;
    for (int i = 0; i < size; i++) {
      lowest = Math.min(lowest, numbers[i]);
      highest = Math.max(highest, numbers[i]);
    }
    return new long[] {lowest, highest};
  }
}
