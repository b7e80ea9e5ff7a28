package dev.playhead.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.bytes.BytesUtils;
import org.jspecify.annotations.Nullable;

/** The distinct values of a column in one row group, for as long as they repeat enough to pay. */
final class PageDictionary {
  private static final int MOST_BYTES = 1 << 20;

  private final Map<Object, Integer> indexes = new HashMap<>();
  private final List<Object> entries = new ArrayList<>();
  private final Levels page = new Levels();
  private long bytes;
  private int used;
  private boolean full;

  /** The values as indexes, or null if this page and all later ones are better written plain. */
  @SuppressWarnings("ReferenceEquality") // Only a short cut.
  @Nullable BytesInput encode(List<Object> values) throws IOException {
    if (full || values.isEmpty()) {
      return null;
    }
    Object last = null;
    int index = 0;
    for (Object value : values) {
      if (value != last) {
        last = value;
        index = indexOf(value);
      }
      page.add(index);
    }
    int bits = Math.max(1, BytesUtils.getWidthFromMaxInt(entries.size() - 1));
    full = bytes > MOST_BYTES || entries.size() - used > values.size() * 0.75;
    if (full) {
      return null;
    }
    used = entries.size();
    return BytesInput.concat(BytesInput.from(new byte[] {(byte) bits}), page.drain(bits));
  }

  /** The entries that pages refer to. */
  List<Object> entries() {
    return entries.subList(0, used);
  }

  private int indexOf(Object value) {
    int index = indexes.getOrDefault(value, entries.size());
    if (index == entries.size()) {
      indexes.put(value, index);
      entries.add(value);
      bytes += Long.BYTES + (value instanceof String text ? text.length() : 0);
    }
    return index;
  }
}
